package formats

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/net/html/charset"

	"jsspd/internal/plaintext"
)

// workbookSheet is a sheet with the source that names it in messages.
type workbookSheet struct {
	sheet
	source source
	title  string
}

func (src source) readWorkbook(data []byte, members []member) (drafts []*draft, err error) {
	if format := src.options.Format; format != "" && format != Table {
		return nil, src.errorf(0, "this is a workbook; leave out --format %s", format)
	}
	err = src.withSheets(data, members, func(sheets []workbookSheet) error {
		chosen, best, tables := likeliestSheet(sheets)
		if len(tables) > 1 {
			return src.errorf(0, "the sheets %s each hold a table of operations; choose one with --sheet", quoteAll(tables))
		}
		d, err := chosen.source.readTable(chosen.sheet, best)
		if err != nil && !best.found() && len(sheets) > 1 {
			return fmt.Errorf("%w; --sheet chooses another of the %d sheets", err, len(sheets))
		}
		if err == nil {
			d.notef("sheet %s", quote(chosen.title))
			drafts = []*draft{d}
		}
		return err
	})
	return drafts, err
}

// likeliestSheet also returns the titles of all sheets that have the headings of a shop.
func likeliestSheet(sheets []workbookSheet) (chosen workbookSheet, best headingSearch, tables []string) {
	for i, s := range sheets {
		search := s.source.findHeadings(s.sheet)
		if search.found() {
			tables = append(tables, s.title)
		}
		if i == 0 || search.beats(best) {
			chosen, best = s, search
		}
	}
	return chosen, best, tables
}

// withSheets calls use with the sheet that the options name, or else with all that are visible.
func (src source) withSheets(data []byte, members []member, use func([]workbookSheet) error) (err error) {
	if err := src.checkParts(members); err != nil {
		return err
	}
	defer func() {
		// excelize panics on some damaged workbooks.
		if fault := recover(); fault != nil {
			err = src.damaged(fmt.Errorf("%v", fault))
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return src.damaged(err)
	}
	defer book.Close()
	simplifyNumberFormats(book)
	titles, err := src.chooseSheets(book)
	if err != nil {
		return err
	}
	var sheets []workbookSheet
	for _, title := range titles {
		inner := src
		inner.name, inner.inRows = fmt.Sprintf("%s sheet %s", src.name, quote(title)), true
		sheets = append(sheets, workbookSheet{title: title, source: inner, sheet: sheet{rows: func(visit func(Row) bool) error {
			if err := visitRows(book, title, visit); err != nil {
				return inner.damaged(err)
			}
			return nil
		}}})
	}
	return use(sheets)
}

// checkParts makes up for excelize, which trusts the sizes that an archive claims, passes over a failed
// checksum, and takes broken XML for the end of a sheet.
func (src source) checkParts(members []member) error {
	for _, m := range members {
		if _, err := src.measure(m.open); err != nil {
			return err
		}
	}
	for _, m := range members {
		if name := strings.ToLower(m.name); !strings.HasPrefix(name, "xl/worksheets/") || !strings.HasSuffix(name, ".xml") {
			continue
		}
		r, err := m.open()
		decoder := xml.NewDecoder(r)
		decoder.CharsetReader = charset.NewReaderLabel
		for err == nil {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) {
			return src.damaged(err)
		}
	}
	return nil
}

func (src source) chooseSheets(book *excelize.File) ([]string, error) {
	titles, wanted := book.GetSheetList(), src.options.Sheet
	if wanted == "" {
		titles = slices.DeleteFunc(titles, func(title string) bool {
			visible, _ := book.GetSheetVisible(title)
			return !visible
		})
		if len(titles) == 0 {
			return nil, src.errorf(0, "the workbook has no visible sheet")
		}
		return titles, nil
	}
	i := slices.IndexFunc(titles, func(title string) bool { return sameHeading(wanted, title) })
	if number, err := strconv.Atoi(wanted); i < 0 && err == nil {
		i = number - 1
	}
	if i < 0 || i >= len(titles) {
		return nil, src.errorf(0, "there is no sheet %s%s; the sheets are %s", quote(wanted), plaintext.Suggestion(wanted, titles), quoteAll(titles))
	}
	return titles[i : i+1], nil
}

func visitRows(book *excelize.File, title string, visit func(Row) bool) error {
	rows, err := book.Rows(title)
	if err != nil {
		return err
	}
	for line := 1; rows.Next(); line++ {
		hidden := rows.GetRowOpts().Hidden
		cells, err := rows.Columns()
		if err != nil {
			return err
		}
		filled := false
		for i := range cells {
			cells[i] = strings.TrimFunc(cells[i], isSpace)
			filled = filled || cells[i] != ""
		}
		if filled && !visit(Row{Line: line, Cells: cells, hidden: hidden}) {
			break
		}
	}
	return rows.Close()
}

// Built-in number formats of ECMA-376, part 1, 18.8.30.
const (
	dateFormat    = 14
	elapsedFormat = 46
	textFormat    = 49
)

// formatLiterals matches what a number format shows as it stands: texts, escapes, colours and locales.
var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^hms\]][^\]]*\]|general|am/pm`)

// simplifyNumberFormats makes every cell show its whole value. Otherwise 2.25 may show as 2, and 26:00 as 2:00.
// Times stay times, since their value counts days, and dates stay dates, so that none passes for a duration.
func simplifyNumberFormats(book *excelize.File) {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return
	}
	codes := map[int]string{}
	if book.Styles.NumFmts != nil {
		for _, format := range book.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = formatLiterals.ReplaceAllString(strings.ToLower(format.FormatCode), "")
		}
		book.Styles.NumFmts = nil
	}
	for i := range book.Styles.CellXfs.Xf {
		style := &book.Styles.CellXfs.Xf[i]
		id, simple := 0, textFormat
		if style.NumFmtID != nil {
			id = *style.NumFmtID
		}
		switch code, custom := codes[id]; {
		case custom && strings.Contains(code, "y"):
			simple = dateFormat
		case custom && (strings.ContainsAny(code, "hs") || strings.Contains(code, "[m")):
			simple = elapsedFormat
		case custom && strings.ContainsAny(code, "dm"):
			simple = dateFormat
		case custom:
		case 18 <= id && id <= 21 || 32 <= id && id <= 35 || 45 <= id && id <= 47:
			simple = elapsedFormat
		case 14 <= id && id <= 36 || 50 <= id && id <= 58:
			simple = dateFormat
		}
		style.NumFmtID = &simple
	}
}
