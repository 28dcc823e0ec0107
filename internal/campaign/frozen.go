package campaign

import (
	"io"
	"path/filepath"

	"jsspd/internal/api"
	"jsspd/internal/catalog"
	"jsspd/internal/exportfile"
	"jsspd/queue"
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

// Freeze writes a definition as an export without runs.
func Freeze(w io.Writer, d api.CampaignDefinition) (err error) {
	plan := &api.CampaignPlan{Algorithms: d.Algorithms, Seed: d.Seed, Runs: d.Runs, Budget: d.Budget, Priority: d.Priority}
	problems := make([]queue.Problem, len(d.Problems))
	for i, problem := range d.Problems {
		if problems[i], err = problem.Build(); err != nil {
			return err
		}
		plan.Instances = append(plan.Instances, problem.Name)
	}
	out, err := exportfile.NewWriter(w, d.Campaign, plan, problems)
	if err != nil {
		return err
	}
	return out.Close()
}
