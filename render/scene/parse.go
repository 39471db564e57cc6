package scene

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2/unstable"
)

// version is the newest scene format, and the one that is written.
const version = "1"

var (
	// kindKeys lists the keys of each kind, in the order they are written.
	kindKeys = map[string][]string{
		"affine":        {"maps", "weights", "domains", "chaos", "opacity", "colors", "gradient", "transform"},
		"interpolation": {"points", "scale", "weights", "transform"},
		"analytic":      {"maps", "inverses", "weights"},
		"function":      {"f", "interval"},
		"super":         {"points", "pool", "q", "sequence", "seed", "transform"},
		"local":         {"interval", "cells", "domains", "lambda", "scale", "f", "seed"},
		"polynomial":    {"f", "coefficients", "interval", "theta"},
		"bezier":        {"points"},
		"pcf":           {"set", "c", "maps", "values", "r", "scale", "basis", "laplacian", "resistances"},
	}
	kinds = []string{"affine", "interpolation", "analytic", "function", "super", "local", "polynomial", "bezier", "pcf"}
	// commonKeys go with every kind.
	commonKeys = []string{"kind", "name", "show"}
	viewKeys   = []string{
		"size", "window", "depth", "address", "style", "color", "bare", "stretch", "line-width", "points", "seed", "sampling", "backend",
		"title", "x-label", "y-label", "legend", "colorbar", "margins", "palette", "background", "exposure", "gamma",
		"supersample", "smooth", "bits", "dpi", "frames", "fps", "axes", "camera", "perspective", "wall", "x-dates",
	}
	paramName = regexp.MustCompile(`^[\pL_][\pL_0-9]*$`)
)

// Parse reads the text of a scene file. Errors begin with name. It opens no file, so it
// refuses the key data.
func Parse(name string, text []byte) (*Scene, error) {
	s, err := parse(name, text)
	if err != nil {
		return nil, err
	}
	for _, layer := range s.layers() {
		if v, ok := layer.top["data"]; ok {
			return nil, v.errorf("only a scene file may name another file; give the points themselves")
		}
	}
	return s, nil
}

func (s *Scene) layers() []*Scene { return append([]*Scene{s}, s.overlays...) }

func parse(name string, raw []byte) (*Scene, error) {
	if len(raw) > maxBytes {
		return nil, &Error{name, fmt.Errorf("a scene may have at most %d MiB", maxBytes>>20)}
	}
	decoded, err := decode(name, raw)
	if err != nil {
		return nil, err
	}
	if strings.Count(decoded, ",")+strings.Count(decoded, "\n") > maxEntries {
		return nil, &Error{name, fmt.Errorf("the scene has more than the limit of %d entries and lines; frond fit takes longer tables", maxEntries)}
	}
	text, r := []byte(decoded), reader{scene: newScene(name)}
	for i, c := range text {
		if c == '\n' {
			r.lineEnds = append(r.lineEnds, i)
		}
	}
	if err := r.read(text); err != nil {
		return nil, err
	}
	for _, layer := range r.scene.layers() {
		if err := layer.checkKeys(); err != nil {
			return nil, err
		}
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
			} else if node.Kind == unstable.ArrayTable && slices.Equal(path, []string{"overlay"}) {
				if len(r.scene.overlays) == maxOverlays {
					return &Error{r.place(offset), errOverlays}
				}
				r.scene.overlays = append(r.scene.overlays, newScene(r.place(offset)))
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
		if c, _ := utf8.DecodeRune(text[max(offset, 0):]); c >= utf8.RuneSelf && c != utf8.RuneError {
			return &Error{r.place(offset), fmt.Errorf("this is not TOML: %#U may only be within quotes; type a plain space, quote or minus in its place", c)}
		}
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
	s := r.scene
	if last := len(s.overlays) - 1; last >= 0 && len(path) > 0 && path[0] == "overlay" {
		s, name = s.overlays[last], strings.Join(path[1:], ".")
	}
	switch name {
	case "":
		return s.top
	case "params":
		return s.params
	case "view":
		return s.view
	default:
		if r.unknown == nil {
			hint := suggest(name, []string{"params", "view"}, "; the tables are [params], [view], [[keyframes]] and [[overlay]]")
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
	if len(t) == maxParams {
		return v.errorf("the limit is %d keys in a table", maxParams)
	}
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
		if len(v.text) < 1<<12 && strings.ContainsAny(v.text, "xob") {
			if n, ok := new(big.Int).SetString(v.text, 0); ok {
				v.text = n.String()
			}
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
	known := append([]string{"version"}, commonKeys...)
	kind, hasKind := s.top["kind"]
	if _, err := kind.oneOf(kinds...); hasKind && err != nil {
		return err
	}
	for _, name := range kinds {
		if name == kind.text || !hasKind {
			known = append(known, kindKeys[name]...)
		}
	}
	if slices.Contains(known, "points") {
		known = append(known, dataKeys...)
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
		return &Error{s.name, errors.New(`a scene needs a kind, such as kind = "affine" or kind = "interpolation"`)}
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
