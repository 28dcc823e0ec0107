package api

// Import says how to merge a file. It is the query of POST /v1/import.
type Import struct {
	// Campaign, unless empty, replaces the name in the file.
	Campaign string
	// OnlyDone passes over the runs that are not done.
	OnlyDone bool
}

// Imported answers an import, for one campaign. The figures count the file's runs.
type Imported struct {
	Campaign string `json:"campaign"`
	// Added runs were not in the store. Paused of them are unfinished, and wait to be resumed.
	Added  int64 `json:"added"`
	Paused int64 `json:"paused"`
	// Updated runs were in the store, and had not come as far.
	Updated   int64 `json:"updated"`
	Unchanged int64 `json:"unchanged"`
}

// Add counts another import in.
func (i *Imported) Add(other Imported) {
	i.Added, i.Paused, i.Updated, i.Unchanged = i.Added+other.Added, i.Paused+other.Paused, i.Updated+other.Updated, i.Unchanged+other.Unchanged
}
