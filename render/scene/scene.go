// Package scene reads, changes and writes scenes: a system, and how to look at it.
//
// A program makes a scene with [New] or [Load], changes it with [Scene.Apply], and gets its
// mathematics from [Scene.Build]. [Open] and [Scene.Set] do the same with the text of a command line.
//
// A scene keeps its numbers as they were typed, so 0.1 is one tenth and
// "sqrt(3)/2" has as many digits as a zoom needs. docs/scenes.md lists the keys.
package scene

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/kind"
	"github.com/frondlab/frond/render/internal/value"
)

// An Error is a fault in what the user gave. Its field Err is the fault, and its field Place
// says where that is: a file and line, a field such as "Options.Depth", or a flag given to Set.
type Error = value.Error

// A Scene is a scene file, with any changes made since. Goroutines may share one that none
// of them changes.
type Scene struct {
	name string // a gallery name, a path, or what New or Parse was given
	// The tables of the file: its top level, which gives the system; [params]; and [view].
	system, params, view value.Table
	// Clones share the keyframes and the overlays, so they are replaced and never changed.
	keyframes []keyframe
	overlays  []*Scene
	warnings  []string
	built     *memo
}

func newScene(name string) *Scene {
	return &Scene{name: name, system: value.Table{}, params: value.Table{}, view: value.Table{}, built: &memo{}}
}

func (s *Scene) kind() kind.Kind { return kind.Named(s.system["kind"].Text) }

// Name is the gallery name, or the file's name without folder and extension.
func (s *Scene) Name() string {
	if _, ok := GalleryText(s.name); ok {
		return s.name
	}
	if s.name == "-" {
		return "stdin"
	}
	return strings.TrimSuffix(filepath.Base(s.name), filepath.Ext(s.name))
}

// Warnings says what was skipped or assumed in reading the scene.
func (s *Scene) Warnings() []string {
	warnings := slices.Clone(s.warnings)
	if s.assumesScale() {
		warnings = append(warnings, "the scaling factor is "+assumedScale.Text+"; `scale` sets it, and 0 joins the points by lines")
	}
	for _, over := range s.overlays {
		warnings = append(warnings, over.warnings...)
		if over.assumesScale() && !s.assumesScale() {
			warnings = append(warnings, over.name+": the scaling factor is "+assumedScale.Text+"; to set it, overlay a scene with the keys data and scale")
		}
	}
	return warnings
}

// Clone returns a scene that can be changed without changing s.
func (s *Scene) Clone() *Scene {
	clone := *s
	clone.system = maps.Clone(s.system)
	clone.params = maps.Clone(s.params)
	clone.view = maps.Clone(s.view)
	return &clone
}

// Blame returns err as an *Error at the place where a key got its value, or at
// the scene if it has none.
func (s *Scene) Blame(key string, err error) error {
	for _, t := range []value.Table{s.view, s.system} {
		if v, given := t[key]; given {
			return v.Errorf("%w", err)
		}
	}
	return s.errorf("%w", err)
}

// errorf blames the scene as a whole.
func (s *Scene) errorf(format string, args ...any) error {
	return value.Value{Place: s.name}.Errorf(format, args...)
}
