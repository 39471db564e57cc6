package scene

import (
	"bytes"
	"maps"
	"regexp"
	"slices"

	"github.com/frondlab/frond/render/internal/value"
)

var bareKey = regexp.MustCompile(`^[\w-]+$`)

// AsSaved returns the scene that writing s and reading it again would give, but at once. What was
// set on it is now its own, and it has no back end and no warnings.
func (s *Scene) AsSaved() *Scene {
	saved := s.layerAsSaved(s.view)
	// A legend shows the name, which must not change with that of the file.
	if len(s.overlays) > 0 && !s.system.Has("name") && value.IsLabel(s.Name()) {
		saved.system["name"] = value.Value{Text: s.Name(), Place: s.name}
	}
	for _, over := range s.overlays {
		saved.overlays = append(saved.overlays, over.layerAsSaved(s.writtenViewOf(over)))
	}
	for _, k := range s.keyframes {
		k.isGoal = false
		saved.keyframes = append(saved.keyframes, k)
	}
	return saved
}

// layerAsSaved is AsSaved for a scene's own tables, with the view to save.
func (s *Scene) layerAsSaved(view value.Table) *Scene {
	saved := &Scene{name: s.name, system: asOwn(s.system), params: asOwn(s.params), view: asOwn(view), built: s.built}
	maps.DeleteFunc(saved.view, func(key string, _ value.Value) bool { return settingNamed(key).transient })
	if s.assumesScale() {
		saved.system["scale"] = value.Value{Text: assumedScale.Text, Place: s.name}
	}
	return saved
}

// asOwn copies a table, as if no flag or option had given any of it.
func asOwn(t value.Table) value.Table {
	own := make(value.Table, len(t))
	for key, v := range t {
		v.Override = false
		own[key] = v
	}
	return own
}

// TOML writes the scene, with its changes, as a scene file. The back end is left
// out, so that the text opens on any machine.
func (s *Scene) TOML() []byte {
	saved := s.AsSaved()
	var w writer
	w.section("version = " + version + "\n")
	w.system(saved)
	w.section("\n[params]\n")
	w.table("", saved.params, saved.params.Keys(), nil)
	for _, over := range saved.overlays {
		w.section("\n[[overlay]]\n")
		w.system(over)
		w.table("params.", over.params, over.params.Keys(), nil)
		w.view("view.", over.view, overlayKeys())
	}
	w.section("\n[view]\n")
	w.view("", saved.view, viewKeys())
	for _, k := range saved.keyframes {
		w.section("\n[[keyframes]]\n")
		w.table("", k.values, saved.keyframeKeys(), nil)
		w.table("params.", k.params, k.params.Keys(), nil)
	}
	return w.out.Bytes()
}

// A writer writes TOML, and leaves out the header of a section that has no keys.
type writer struct {
	out    bytes.Buffer
	header string // until it is written
}

func (w *writer) section(header string) { w.header = header }

func (w *writer) system(s *Scene) {
	k := s.kind()
	w.table("", s.system, slices.Concat(commonKeys, k.Keys), append([]string{"name"}, k.Texts...))
}

func (w *writer) view(prefix string, view value.Table, keys []string) {
	w.table(prefix, view, keys, keysWhere(func(row setting) bool { return row.typ.isText }))
}

// table writes those of some keys that a table has. Those among texts are always in quotes.
func (w *writer) table(prefix string, t value.Table, keys, texts []string) {
	for _, key := range keys {
		v, given := t[key]
		if !given {
			continue
		}
		w.out.WriteString(w.header + prefix)
		w.header = ""
		if bareKey.MatchString(key) {
			w.out.WriteString(key)
		} else {
			value.WriteQuoted(&w.out, key)
		}
		w.out.WriteString(" = ")
		if v.List == nil && slices.Contains(texts, key) {
			value.WriteQuoted(&w.out, v.Text)
		} else {
			v.WriteTOML(&w.out)
		}
		w.out.WriteByte('\n')
	}
}
