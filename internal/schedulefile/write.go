// Package schedulefile writes schedules with the user's own names and units, and verifies anyone's.
package schedulefile

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"jsspd/internal/api"
	"jsspd/internal/decimal"
	"jsspd/internal/plaintext"
)

// Writer writes the schedule of a run.
type Writer func(io.Writer, api.Run) error

// FindWriter takes a format by its extension, without the dot.
func FindWriter(format string) (Writer, error) {
	switch strings.ToLower(format) {
	case "csv":
		return writeCSV, nil
	case "json":
		return writeJSON, nil
	case "xlsx":
		return writeWorkbook, nil
	}
	return nil, fmt.Errorf("%q is not a format for schedules: use csv, json or xlsx", format)
}

func headings(run api.Run) []string {
	names := []string{"job", "operation", "machine", "start", "end"}
	if run.Unit != "" {
		names = append(names, "unit")
	}
	return names
}

func writeCSV(w io.Writer, run api.Run) error {
	out, names := csv.NewWriter(w), headings(run)
	if err := out.Write(names); err != nil {
		return err
	}
	for _, p := range run.Schedule {
		record := []string{
			plaintext.Inert(p.Job.String()), strconv.Itoa(p.Operation), plaintext.Inert(p.Machine.String()),
			p.Start.String(), p.End.String(), plaintext.Inert(run.Unit),
		}
		if err := out.Write(record[:len(names)]); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func writeJSON(w io.Writer, run api.Run) error {
	return json.NewEncoder(w).Encode(struct {
		Instance string          `json:"instance"`
		Makespan *decimal.Number `json:"makespan"`
		Unit     string          `json:"unit,omitempty"`
		Schedule []api.Placement `json:"schedule"`
	}{run.Instance, run.Best, run.Unit, run.Schedule})
}

// writeWorkbook stores names as text cells, which a spreadsheet never runs.
func writeWorkbook(w io.Writer, run api.Run) error {
	if len(run.Schedule) >= excelize.TotalRows {
		return fmt.Errorf("a sheet holds %d rows, and the schedule has %d operations: write .csv instead", excelize.TotalRows, len(run.Schedule))
	}
	book := excelize.NewFile()
	defer book.Close()
	sheet, err := book.NewStreamWriter(book.GetSheetName(0))
	if err != nil {
		return err
	}
	if err := sheet.SetColWidth(1, 3, 18); err != nil {
		return err
	}
	var head []any
	for _, name := range headings(run) {
		head = append(head, name)
	}
	if err := sheet.SetRow("A1", head); err != nil {
		return err
	}
	for i, p := range run.Schedule {
		cells := []any{labelCell(p.Job), p.Operation, labelCell(p.Machine), p.Start.Float(), p.End.Float(), plaintext.Safe(run.Unit)}
		if err := sheet.SetRow("A"+strconv.Itoa(i+2), cells[:len(head)]); err != nil {
			return err
		}
	}
	if err := sheet.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

func labelCell(label api.Label) any {
	if label.Name != "" {
		return plaintext.Safe(label.Name)
	}
	return label.Number
}
