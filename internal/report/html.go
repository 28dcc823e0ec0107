package report

import (
	_ "embed"
	"html/template"
	"io"
	"strings"
	"sync"

	"jsspd/internal/decimal"
	"jsspd/internal/picture"
	"jsspd/internal/plaintext"
	"jsspd/internal/plot"
)

// StyleSheet has the colours, the type and the tables' rules. The live page builds on it.
//
//go:embed report.css
var StyleSheet string

//go:embed report.html
var htmlSource string

var htmlTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Funcs(template.FuncMap{"safe": plaintext.Safe}).Parse(htmlSource))
})

type htmlReport struct {
	Title         string
	Style         template.CSS
	Notes, Legend []string
	Sheets        []sheet
	// The figures are SVG, in which package picture has escaped all text.
	Reached, Progress []template.HTML
}

func (r *Report) html() htmlReport {
	h := htmlReport{Title: r.title(), Style: template.CSS(StyleSheet), Notes: r.Notes, Legend: r.legend("Bold")}
	for _, t := range r.Tables {
		h.Sheets = append(h.Sheets, t.sheet())
	}
	return h
}

// WriteHTML writes one file that needs no other, with the figures.
func (r *Report) WriteHTML(w io.Writer) error {
	h, figure := r.html(), r.Figure(plot.FEs)
	inline := func(p *picture.Picture) template.HTML {
		var svg strings.Builder
		_ = p.Write(&svg, picture.SVG) // A strings.Builder takes every write.
		return template.HTML(svg.String())
	}
	for _, s := range r.Series() {
		h.Progress = append(h.Progress, inline(figure.Progress([]plot.Series{s})))
	}
	for _, pool := range r.Pools() {
		for _, percent := range []int64{0, 2, 5} {
			h.Reached = append(h.Reached, inline(figure.Reached([]plot.Pool{pool}, plot.Target{Percent: decimal.New(percent, 0)})))
		}
	}
	return htmlTemplate().Execute(w, h)
}

// WriteHTMLTables writes the notes, tables and legend as part of a page that has StyleSheet.
func (r *Report) WriteHTMLTables(w io.Writer) error {
	return htmlTemplate().ExecuteTemplate(w, "tables", r.html())
}
