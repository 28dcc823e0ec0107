package schedulefile

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

const maxTitleRows = 50

var errNoHeadings = errors.New("found no headings of a schedule: it needs the columns job and start, and may have operation, machine and end")

// rowSource returns the next row and its number, or io.EOF.
type rowSource func() (number int, cells []string, err error)

func parseTable(place string, next rowSource) (*File, error) {
	file := &File{place: place}
	var l layout
	for found, titles := false, 0; ; {
		number, cells, err := next()
		switch {
		case !found && (err != nil || titles > maxTitleRows):
			return nil, errNoHeadings
		case errors.Is(err, io.EOF):
			return file, nil
		case err != nil:
			return nil, err
		case strings.TrimSpace(strings.Join(cells, "")) == "":
		case !found:
			l, found = findLayout(cells)
			titles++
		default:
			e, err := l.entry(number, cells)
			if err == nil {
				file.entries = append(file.entries, e)
			} else if _, headingsAgain := findLayout(cells); !headingsAgain {
				return nil, fmt.Errorf("%s %d: %w", place, number, err)
			}
		}
	}
}

// parseCSV takes the separator that gives the headings.
func parseCSV(text string) (*File, error) {
	for _, separator := range ",;\t| " {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord = separator, -1, true, true
		reader.TrimLeadingSpace = separator != '\t'
		file, err := parseTable("line", func() (line int, cells []string, err error) {
			if cells, err = reader.Read(); err == nil {
				line, _ = reader.FieldPos(0)
			}
			return line, cells, err
		})
		if err == nil {
			file.protected = true
		}
		if !errors.Is(err, errNoHeadings) {
			return file, err
		}
	}
	return nil, errNoHeadings
}

// parseWorkbook takes the first sheet that has the headings.
func parseWorkbook(data []byte) (*File, error) {
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, fmt.Errorf("this is no Excel workbook that can be read: %w", err)
	}
	defer book.Close()
	for _, sheet := range book.GetSheetList() {
		if file, err := parseSheet(book, sheet); !errors.Is(err, errNoHeadings) {
			return file, err
		}
	}
	return nil, errNoHeadings
}

func parseSheet(book *excelize.File, sheet string) (*File, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	number := 0
	return parseTable("row", func() (int, []string, error) {
		if number++; number > excelize.TotalRows || !rows.Next() {
			return 0, nil, io.EOF
		}
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		return number, cells, err
	})
}
