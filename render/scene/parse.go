package scene

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// version is the newest scene format, and the one that is written.
const version = "1"

var (
	// kindKeys lists the keys of each kind, in the order they are written.
	kindKeys = map[string][]string{
		"affine":        {"maps", "weights"},
		"interpolation": {"points", "scale", "weights"},
	}
	viewKeys = []string{
		"size", "window", "depth", "address", "style", "color", "bare", "stretch", "line-width", "points", "seed", "backend",
		"title", "x-label", "y-label", "legend", "colorbar", "margins", "palette", "background", "exposure", "gamma",
		"supersample", "smooth", "bits", "dpi", "frames", "fps",
	}
	paramName = regexp.MustCompile(`^[\pL_][\pL_0-9]*$`)
)

// Parse reads the text of a scene file. Errors begin with name.
func Parse(name string, text []byte) (*Scene, error) {
	if len(text) > maxBytes {
		return nil, &Error{name, fmt.Errorf("a scene may have at most %d MiB", maxBytes>>20)}
	}
	unmarked := encoding.Nop
	if !utf8.Valid(text) {
		unmarked = charmap.Windows1252
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), text)
	if err != nil {
		return nil, &Error{name, err}
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	r := reader{scene: &Scene{name: name, top: table{}, params: table{}, view: table{}}}
	for i, c := range text {
		if c == '\n' {
			r.lineEnds = append(r.lineEnds, i)
		}
	}
	if err := r.read(text); err != nil {
		return nil, err
	}
	if err := r.scene.checkKeys(); err != nil {
		return nil, err
	}
	return r.scene, nil
}

// A reader walks TOML's syntax tree, since a decoder would round the numbers.
type reader struct {
	unstable.Parser
	scene    *Scene
	lineEnds []int
	// unknown is the first stray table. It is reported after the version, which
	// may explain it.
	unknown error
}

func (r *reader) place(offset int) string {
	return fmt.Sprintf("%s:%d", r.scene.name, sort.SearchInts(r.lineEnds, offset)+1)
}

func (r *reader) read(text []byte) error {
	r.Reset(text)
	var header []string
	for r.NextExpression() {
		node := r.Expression()
		path, offset := keyOf(node)
		if node.Kind != unstable.KeyValue {
			if header = path; node.Kind == unstable.ArrayTable && slices.Equal(path, []string{"keyframes"}) {
				r.scene.keyframes = append(r.scene.keyframes, keyframe{r.place(offset), table{}, table{}})
			}
			r.tableAt(path, offset)
		} else if err := r.assign(slices.Concat(header, path), node.Value(), offset); err != nil {
			return err
		}
	}
	if v, ok := r.scene.top["version"]; ok && v.text != version {
		return v.errorf("this frond reads version %s, but the scene has %s; a newer frond may read it", version, v.found())
	}
	if e, ok := errors.AsType[*unstable.ParserError](r.Error()); ok {
		// The highlight is a slice of text, so their capacities give its offset.
		offset := min(cap(text)-cap(e.Highlight), len(text)-1)
		return &Error{r.place(offset), fmt.Errorf("this is not TOML: %s", strings.Join(strings.Fields(e.Message), " "))}
	}
	return errors.Join(r.Error(), r.unknown)
}

func keyOf(node *unstable.Node) (path []string, offset int) {
	for key := node.Key(); key.Next(); {
		path, offset = append(path, string(key.Node().Data)), int(key.Node().Raw.Offset)
	}
	return path, offset
}

func (r *reader) tableAt(path []string, offset int) table {
	name := strings.Join(path, ".")
	if last := len(r.scene.keyframes) - 1; last >= 0 && name == "keyframes" {
		return r.scene.keyframes[last].values
	} else if last >= 0 && name == "keyframes.params" {
		return r.scene.keyframes[last].params
	}
	switch name {
	case "":
		return r.scene.top
	case "params":
		return r.scene.params
	case "view":
		return r.scene.view
	default:
		if r.unknown == nil {
			hint := suggest(name, []string{"params", "view"}, "; the tables are [params], [view] and [[keyframes]]")
			r.unknown = &Error{r.place(offset), fmt.Errorf("unknown table %s%s", quote(name), hint)}
		}
		return table{}
	}
}

func (r *reader) assign(path []string, node *unstable.Node, offset int) error {
	if node.Kind == unstable.InlineTable {
		r.tableAt(path, offset)
		for entry := node.Children(); entry.Next(); {
			inner, offset := keyOf(entry.Node())
			if err := r.assign(slices.Concat(path, inner), entry.Node().Value(), offset); err != nil {
				return err
			}
		}
		return nil
	}
	t, key := r.tableAt(path[:len(path)-1], offset), path[len(path)-1]
	label := key
	if !paramName.MatchString(strings.ReplaceAll(key, "-", "_")) || len(key) > 60 {
		label = quote(key)
	}
	v, err := r.value(node, label, offset)
	if _, repeated := t[key]; repeated {
		return v.errorf("this key is given twice")
	}
	v.place = r.place(offset) + ": " + label
	t[key] = v
	return err
}

// value converts a node. A list has no position, and takes its first entry's.
func (r *reader) value(node *unstable.Node, label string, offset int) (value, error) {
	if node.Raw.Length > 0 {
		offset = int(node.Raw.Offset)
	}
	v := value{text: string(node.Data), place: r.place(offset) + ": " + label}
	switch node.Kind {
	case unstable.String, unstable.Bool:
	case unstable.Integer, unstable.Float:
		v.text = strings.ReplaceAll(v.text, "_", "")
		if n, ok := new(big.Int).SetString(v.text, 0); ok && strings.ContainsAny(v.text, "xob") {
			v.text = n.String()
		}
	case unstable.Array:
		v.text, v.list = "", []value{}
		for entry := node.Children(); entry.Next(); {
			item, err := r.value(entry.Node(), label, offset)
			if err != nil {
				return v, err
			}
			v.list = append(v.list, item)
			v.place = v.list[0].place
		}
	default:
		return v, v.errorf("expected a number, a string or a list")
	}
	return v, nil
}

func (s *Scene) checkKeys() error {
	known := []string{"version", "kind"}
	kind, hasKind := s.top["kind"]
	if hasKind {
		if _, err := kind.oneOf("affine", "interpolation"); err != nil {
			return err
		}
		known = append(known, kindKeys[kind.text]...)
	} else {
		known = slices.Concat(known, kindKeys["affine"], kindKeys["interpolation"])
	}
	for _, key := range s.top.keys() {
		if slices.Contains(known, key) {
			continue
		}
		if slices.Contains(viewKeys, key) && key != "points" {
			return s.top[key].errorf("this key belongs under [view]")
		}
		return s.top[key].errorf("unknown key%s", suggest(key, known, "; the keys are "+strings.Join(known, ", ")))
	}
	if !hasKind {
		return &Error{s.name, errors.New(`a scene needs kind = "affine" or kind = "interpolation"`)}
	}
	for _, key := range s.view.keys() {
		if !slices.Contains(viewKeys, key) {
			return s.view[key].errorf("unknown key%s", suggest(key, viewKeys, "; [view] has "+strings.Join(viewKeys, ", ")))
		}
	}
	for _, key := range s.params.keys() {
		if !paramName.MatchString(key) {
			return s.params[key].errorf("a parameter's name is a letter, and then letters, digits or _")
		}
	}
	return s.checkKeyframes()
}
