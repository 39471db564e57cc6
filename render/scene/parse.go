package scene

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/frondlab/frond/render/internal/value"
)

// version is the newest scene format, and the one that is written.
const version = "1"

// Limits on a scene's text. Entries are counted by their commas and lines, before they take memory.
const (
	maxBytes   = 64 << 20
	maxEntries = 1 << 22
	maxKeys    = 1000 // in one table
)

// Parse reads the text of a scene file. Errors begin with name. It opens no file, so it
// refuses the key data.
func Parse(name string, text []byte) (*Scene, error) {
	s, err := parse(name, text)
	if err != nil {
		return nil, err
	}
	for _, layer := range s.layers() {
		if v, given := layer.system["data"]; given {
			return nil, v.Errorf("only a scene file may name another file; give the points themselves")
		}
	}
	return s, nil
}

func parse(name string, raw []byte) (*Scene, error) {
	s := newScene(name)
	if len(raw) > maxBytes {
		return nil, s.errorf("a scene may have at most %d MiB", maxBytes>>20)
	}
	source, err := decode(name, raw)
	if err != nil {
		return nil, err
	}
	if strings.Count(source, ",")+strings.Count(source, "\n") > maxEntries {
		return nil, s.errorf("the scene has more than the limit of %d entries and lines; frond fit takes longer tables", maxEntries)
	}
	if err := newReader(s, []byte(source)).read(); err != nil {
		return nil, err
	}
	for _, layer := range s.layers() {
		if err := layer.checkKeys(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// A reader walks TOML's syntax tree, since a decoder would round the numbers.
type reader struct {
	unstable.Parser
	scene    *Scene
	lineEnds []int
	// unknown is about the first stray table. It is reported after the version, which
	// may explain it.
	unknown error
}

func newReader(s *Scene, source []byte) *reader {
	r := &reader{scene: s}
	r.Reset(source)
	for i, c := range source {
		if c == '\n' {
			r.lineEnds = append(r.lineEnds, i)
		}
	}
	return r
}

// place gives the file and line of an offset.
func (r *reader) place(offset int) string {
	return fmt.Sprintf("%s:%d", r.scene.name, sort.SearchInts(r.lineEnds, offset)+1)
}

func (r *reader) errorf(offset int, format string, args ...any) error {
	return value.Value{Place: r.place(offset)}.Errorf(format, args...)
}

func (r *reader) read() error {
	var header []string
	for r.NextExpression() {
		node := r.Expression()
		path, offset := keyOf(node)
		var err error
		if node.Kind == unstable.KeyValue {
			err = r.assign(slices.Concat(header, path), node.Value(), offset)
		} else {
			header = path
			err = r.beginTable(path, node.Kind == unstable.ArrayTable, offset)
		}
		if err != nil {
			return err
		}
	}
	if v, given := r.scene.system["version"]; given && v.Text != version {
		return v.Errorf("this frond reads version %s, but the scene has %s; a newer frond may read it", version, v.Found())
	}
	if e, ok := errors.AsType[*unstable.ParserError](r.Error()); ok {
		return r.syntaxError(e)
	}
	return errors.Join(r.Error(), r.unknown)
}

func (r *reader) syntaxError(e *unstable.ParserError) error {
	// The highlight is a slice of the source, so their capacities give its offset.
	source := r.Data()
	offset := min(cap(source)-cap(e.Highlight), len(source)-1)
	if c, _ := utf8.DecodeRune(source[max(offset, 0):]); c >= utf8.RuneSelf && c != utf8.RuneError {
		return r.errorf(offset, "this is not TOML: %#U may only be within quotes; type a plain space, quote or minus in its place", c)
	}
	return r.errorf(offset, "this is not TOML: %s", strings.Join(strings.Fields(e.Message), " "))
}

// keyOf returns the parts of a dotted key, and the offset of the last.
func keyOf(node *unstable.Node) (path []string, offset int) {
	for key := node.Key(); key.Next(); {
		path = append(path, string(key.Node().Data))
		offset = int(key.Node().Raw.Offset)
	}
	return path, offset
}

// beginTable reads a header in brackets. One in double brackets adds a keyframe or an overlay.
func (r *reader) beginTable(path []string, adds bool, offset int) error {
	s := r.scene
	switch name := strings.Join(path, "."); {
	case adds && name == "keyframes":
		s.keyframes = append(s.keyframes, keyframe{place: r.place(offset), values: value.Table{}, params: value.Table{}})
	case adds && name == "overlay":
		if len(s.overlays) == maxOverlays {
			return r.errorf(offset, "%w", errOverlays)
		}
		s.overlays = append(s.overlays, newScene(r.place(offset)))
	}
	r.tableAt(path, offset) // notes an unknown table, even if it is empty
	return nil
}

// tableAt returns the table that a path names. For an unknown one, it notes that and returns a
// table that is then dropped.
func (r *reader) tableAt(path []string, offset int) value.Table {
	s, name := r.scene, strings.Join(path, ".")
	if last := len(s.keyframes) - 1; last >= 0 {
		switch name {
		case "keyframes":
			return s.keyframes[last].values
		case "keyframes.params":
			return s.keyframes[last].params
		}
	}
	if len(s.overlays) > 0 && len(path) > 0 && path[0] == "overlay" {
		s = s.overlays[len(s.overlays)-1]
		name = strings.Join(path[1:], ".")
	}
	switch name {
	case "":
		return s.system
	case "params":
		return s.params
	case "view":
		return s.view
	}
	if r.unknown == nil {
		hint := value.Suggest(name, []string{"params", "view"}, "; the tables are [params], [view], [[keyframes]] and [[overlay]]")
		r.unknown = r.errorf(offset, "unknown table %s%s", value.Quote(name), hint)
	}
	return value.Table{}
}

func (r *reader) assign(path []string, node *unstable.Node, offset int) error {
	if node.Kind == unstable.InlineTable {
		return r.assignInline(path, node, offset)
	}
	last := len(path) - 1
	t, key := r.tableAt(path[:last], offset), path[last]
	label := keyLabel(key)
	v, err := r.value(node, label, offset)
	if len(t) == maxKeys {
		return v.Errorf("the limit is %d keys in a table", maxKeys)
	}
	if t.Has(key) {
		return v.Errorf("this key is given twice")
	}
	v.Place = r.place(offset) + ": " + label
	t[key] = v
	return err
}

func (r *reader) assignInline(path []string, node *unstable.Node, offset int) error {
	r.tableAt(path, offset) // notes an unknown table, even if it is empty
	for entry := node.Children(); entry.Next(); {
		inner, innerOffset := keyOf(entry.Node())
		if err := r.assign(slices.Concat(path, inner), entry.Node().Value(), innerOffset); err != nil {
			return err
		}
	}
	return nil
}

// keyLabel is a key as messages show it: in quotes, unless it is a short word.
func keyLabel(key string) string {
	const longest = 60
	if len(key) <= longest && paramName.MatchString(strings.ReplaceAll(key, "-", "_")) {
		return key
	}
	return value.Quote(key)
}

// value converts a node. A list has no position, and takes its first entry's.
func (r *reader) value(node *unstable.Node, label string, offset int) (value.Value, error) {
	if node.Raw.Length > 0 {
		offset = int(node.Raw.Offset)
	}
	v := value.Value{Place: r.place(offset) + ": " + label}
	switch node.Kind {
	case unstable.String, unstable.Bool:
		v.Text = string(node.Data)
	case unstable.Integer, unstable.Float:
		v.Text = plainNumber(string(node.Data))
	case unstable.Array:
		v.List = []value.Value{}
		for entry := node.Children(); entry.Next(); {
			item, err := r.value(entry.Node(), label, offset)
			if err != nil {
				return v, err
			}
			v.List = append(v.List, item)
			v.Place = v.List[0].Place
		}
	default:
		return v, v.Errorf("expected a number, a string or a list")
	}
	return v, nil
}

// plainNumber writes one of TOML's numbers in base ten, and without underscores.
func plainNumber(typed string) string {
	const longestConverted = 1 << 12
	typed = strings.ReplaceAll(typed, "_", "")
	if len(typed) < longestConverted && strings.ContainsAny(typed, "xob") {
		if n, ok := new(big.Int).SetString(typed, 0); ok {
			return n.String()
		}
	}
	return typed
}
