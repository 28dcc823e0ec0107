package campaign

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// setting is a key of the file, with the tables around it joined by dots, and its value.
type setting struct {
	key string
	value
}

// value is a TOML value that knows its line. Only an array has items.
type value struct {
	kind  unstable.Kind
	text  string
	items []value
	line  int
}

// lineError is a refusal of one line of the file.
type lineError struct {
	line int
	error
}

// settingsOf lists a document's keys and table headings in order. TOML's own decoder forgets the lines of values.
func settingsOf(text string) ([]setting, error) {
	if err := toml.Unmarshal([]byte(text), new(struct{})); err != nil {
		return nil, syntaxError(text, err)
	}
	d := document{line: 1}
	d.parser.Reset([]byte(text))
	for table := ""; d.parser.NextExpression(); {
		node := d.parser.Expression()
		if node.Kind == unstable.KeyValue {
			d.add(table, node)
			continue
		}
		key, line := d.key(node)
		d.settings, table = append(d.settings, setting{key, value{kind: node.Kind, line: line}}), key+"."
	}
	return d.settings, d.parser.Error()
}

func syntaxError(text string, err error) error {
	var located *toml.DecodeError
	if !errors.As(err, &located) {
		return err
	}
	line, _ := located.Position()
	var hint string
	switch source := strings.Split(text, "\n")[line-1]; {
	case strings.ContainsAny(source, "“”„‘’"):
		hint = `; use straight quotes, "like these"`
	case strings.Contains(source, `\`):
		hint = "; write paths with /, or in 'single quotes'"
	case strings.Contains(source, "=") && !strings.ContainsAny(source, `"'`):
		hint = `; all but plain numbers, true and false go in quotes, as in fes = "2^30"`
	}
	return lineError{line, fmt.Errorf("this is not TOML: %s%s", strings.TrimPrefix(err.Error(), "toml: "), hint)}
}

type document struct {
	parser   unstable.Parser
	settings []setting
	// Nodes are visited in order, so lines are counted once, up to offset.
	offset uint32
	line   int
}

func (d *document) lineOf(node *unstable.Node) int {
	if node.Raw.Offset > d.offset {
		d.line += strings.Count(string(d.parser.Data()[d.offset:node.Raw.Offset]), "\n")
		d.offset = node.Raw.Offset
	}
	return d.line
}

func (d *document) key(node *unstable.Node) (key string, line int) {
	var parts []string
	for it := node.Key(); it.Next(); {
		parts, line = append(parts, string(it.Node().Data)), d.lineOf(it.Node())
	}
	return strings.Join(parts, "."), line
}

func (d *document) add(table string, pair *unstable.Node) {
	key, _ := d.key(pair)
	d.settings = append(d.settings, setting{table + key, d.value(pair.Value())})
	for it := pair.Value().Children(); pair.Value().Kind == unstable.InlineTable && it.Next(); {
		d.add(table+key+".", it.Node())
	}
}

func (d *document) value(node *unstable.Node) value {
	v := value{kind: node.Kind, text: string(node.Data), line: d.lineOf(node)}
	for it := node.Children(); node.Kind == unstable.Array && it.Next(); {
		v.items = append(v.items, d.value(it.Node()))
	}
	return v
}
