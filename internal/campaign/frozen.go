package campaign

import (
	"path/filepath"

	"jsspd/internal/api"
	"jsspd/internal/catalog"
	"jsspd/internal/exportfile"
)

// LoadAny is Load that also takes an export. That has the instances and their bounds in it, and so means the same on every machine.
func LoadAny(path string, known *catalog.Catalog) (definition api.CampaignDefinition, warnings []string, err error) {
	if filepath.Ext(path) != exportfile.Extension {
		return Load(path, known)
	}
	export, err := exportfile.ReadFile(path)
	if err != nil {
		return definition, nil, api.Invalid(err)
	}
	definition, err = export.Definition()
	return definition, nil, err
}
