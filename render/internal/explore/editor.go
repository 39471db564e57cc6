// Package explore is the viewer without its window: what is shown, and what the
// mouse and keys do to it. Places are in pixels from the window's top left corner.
package explore

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/axes"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/scene"
)

// A Host does for the editor what only a window can.
type Host interface {
	SetClipboard(text string)
	ToggleFullScreen()
	// Wake may be called from any goroutine, and has Poll called soon.
	Wake()
}

// A document is the part of a scene that is edited. It never changes.
type document struct {
	scene     *scene.Scene
	subject   engine.Subject
	dimension string
	warnings  []string // from reading it
	// invertible is the number of maps that have an inverse, counted when first needed.
	invertible func() int
}

func newDocument(s *scene.Scene, subject engine.Subject) document {
	own := subject[0].Model
	invertible := sync.OnceValue(func() int { return countInvertible(own) })
	return document{scene: s, subject: subject, dimension: dimensionText(own), invertible: invertible}
}

// letters is the number of maps that a word may use.
func (d document) letters() int { return d.subject[0].Letters }

// system is the scene's affine maps, if they are in the plane and can be edited there.
func (d document) system() *ifs.System {
	if d.scene.Rows("transform") != nil {
		return nil
	}
	return d.subject[0].Plane()
}

// subject is the document's, as it is shown now.
func (e *Editor) subject() engine.Subject { return e.doc.subject.Seen(e.view) }

// An Editor is the state of the viewer. One goroutine may use it.
type Editor struct {
	host Host
	// flags are the command line's, which apply to its scene whenever that is read.
	flags [][2]string
	// Source is the gallery name or path of the scene.
	Source     string
	doc, saved document
	loaded     []byte // the scene as it was read
	undo, redo []document
	// view is what is shown, and home what the scene asked for.
	view, home scene.View
	// beforeIsolating is the depth to go back to from one continuation.
	beforeIsolating int

	// Version changes whenever Scene does.
	Version int
	Size    image.Point
	Scale   float64 // pixels to a point of the interface
	Frame   *axes.Frame
	Plot    image.Rectangle

	Dark, Help, Done bool
	panel, frames    bool
	panning          bool    // a drag in space pans, and does not orbit
	frameBox         ifs.Box // what the maps' frames are images of
	scroll           int
	message          string
	question         *question
	pointer

	news    chan string
	exports sync.WaitGroup
}

// New opens a scene, with flags as keys and values.
func New(host Host, source string, flags [][2]string) (*Editor, error) {
	e := &Editor{host: host, flags: flags, Scale: 1, panel: true, frames: true, news: make(chan string, 64), Size: image.Pt(1280, 720)}
	if err := e.open(source, flags); err != nil {
		return nil, err
	}
	return e, nil
}

func read(source string, flags [][2]string) (document, scene.View, error) {
	s, err := scene.Open(source, flags)
	if err != nil {
		return document{}, scene.View{}, err
	}
	subject, view, err := engine.Open(s)
	if err != nil {
		return document{}, scene.View{}, err
	}
	warnings := s.Warnings()
	// Read again as a file, the scene lets a depth replace its address and the reverse.
	s, err = scene.Parse(source, s.TOML())
	view.Figure.Legend, view.Figure.Colorbar, view.Figure.Margins = false, false, [4]int{}
	view.LineWidth = min(view.LineWidth, paint.WideLine)
	doc := newDocument(s, subject)
	doc.warnings = warnings
	return doc, view, err
}

func (e *Editor) open(source string, flags [][2]string) error {
	doc, view, err := read(source, flags)
	if err != nil {
		return err
	}
	e.Source, e.flags, e.doc, e.saved, e.home = source, flags, doc, doc, view
	e.loaded, e.undo, e.redo, e.scroll, e.message, e.drag = doc.scene.TOML(), nil, nil, 0, strings.Join(doc.warnings, "; "), nil
	e.reset()
	return nil
}

// Wanted returns the view that the scene and its flags asked for.
func (e *Editor) Wanted() scene.View { return e.home }

// Window is the part of the plane that is shown.
func (e *Editor) Window() *scene.Window { return e.view.Window }

// Edited reports whether the system has changes that are not saved.
func (e *Editor) Edited() bool { return e.doc.scene != e.saved.scene }

// Title names the scene, and shows whether it has been edited.
func (e *Editor) Title() string {
	return e.doc.scene.Name() + map[bool]string{true: " (edited)"}[e.Edited()]
}

// Say shows a message until the next one.
func (e *Editor) Say(format string, args ...any) { e.message = fmt.Sprintf(format, args...) }

// Resize tells the editor the window's size and scale.
func (e *Editor) Resize(size image.Point, scale float64) {
	if size.X > 0 && size.Y > 0 && (size != e.Size || scale != e.Scale) {
		e.Size, e.Scale = size, scale
		e.relayOut()
	}
}

func (e *Editor) points(length float64) int { return int(math.Round(length * e.Scale)) }

// Picture is the part of the window that the panel leaves.
func (e *Editor) Picture() image.Rectangle {
	picture := image.Rectangle{Max: e.Size}
	if width := e.points(panelWidth); e.panel && e.Size.X >= 2*width {
		picture.Max.X -= width
	}
	return picture
}

// changed lays out the picture, after any change to the view or the document.
func (e *Editor) changed() {
	e.Version++
	e.hovered, e.drawing = nil, nil
	e.view.Width, e.view.Height, e.view.Stretch = e.Picture().Dx(), e.Picture().Dy(), true
	var err error
	if e.Frame, err = engine.Frame(e.subject(), e.view); err != nil {
		e.Say("%v", err)
	}
	if e.Plot = e.Picture(); e.Frame != nil {
		e.Plot = e.Frame.Plot
	}
}

// Shown is the scene that frond render would draw as the picture on screen. It is Scene
// without the finish that the viewer does not apply.
func (e *Editor) Shown() *scene.Scene { return e.sceneWith(append(e.settings(), unfinished...)) }

var unfinished = [][2]string{
	{"background", "white"}, {"legend", "false"}, {"colorbar", "false"}, {"margins", "0,0,0,0"},
	{"supersample", "1"}, {"smooth", "0"}, {"bits", "8"},
}

// Scene is the edited scene with the present view.
func (e *Editor) Scene() *scene.Scene { return e.sceneWith(e.settings()) }

// settings lists the view as flags.
func (e *Editor) settings() [][2]string {
	v := e.view
	flags := [][2]string{
		{"size", fmt.Sprintf("%dx%d", v.Width, v.Height)}, {"window", engine.WindowText(v.Window)},
		{"depth", fmt.Sprint(v.Depth)}, {"style", string(v.Style)}, {"color", string(v.Color)},
	}
	if v.Address != nil {
		flags[2] = [2]string{"address", addressText(*v.Address, e.doc.letters())}
	}
	add := func(given bool, key string, value any) {
		if given {
			flags = append(flags, [2]string{key, fmt.Sprint(value)})
		}
	}
	add(v.Bare, "bare", true)
	add(e.home.Stretch || e.stretched(), "stretch", true)
	add(v.LineWidth > 0, "line-width", v.LineWidth)
	add(v.Points > 0, "points", v.Points)
	add(v.Seed != 1, "seed", v.Seed)
	add(v.Sampling != "", "sampling", v.Sampling)
	return append(flags, e.cameraSettings()...)
}

// stretched reports whether a set's own shape would give another plot than this.
func (e *Editor) stretched() bool {
	if e.Frame == nil || e.subject().Stretches() {
		return false
	}
	ratio, width, height := e.shape(), float64(e.Plot.Dx()), float64(e.Plot.Dy())
	return math.Abs(ratio*height-width) > 0.4 || math.Abs(width/ratio-height) > 0.4
}

func (e *Editor) sceneWith(flags [][2]string) *scene.Scene {
	s := e.doc.scene.Clone()
	for _, flag := range flags {
		_ = s.Set(flag[0], flag[1]) // fails only on an unknown key
	}
	return s
}

func addressText(a ifs.Address, maps int) string {
	if a.Period == nil {
		return a.Prefix.Text(maps)
	}
	return a.Prefix.Text(maps) + "(" + a.Period.Text(maps) + ")"
}

// Highlight is the scene of the continuation under the cursor, and a name for it.
func (e *Editor) Highlight() (name string, s *scene.Scene) {
	// In space one continuation would have a box of its own, and not lie over the rest.
	if e.hovered == nil || e.view.Address == nil && e.view.Depth == 0 || e.Space() || e.doc.subject[0].Rows != nil {
		return "", nil
	}
	which := [2]string{"depth", "0"}
	if word := e.hovered.Branch.Word(); len(word) > 0 {
		which = [2]string{"address", word.Text(e.doc.letters())}
	}
	flags := e.settings()
	flags[2] = which
	width := fmt.Sprint(min(2*engine.LineWidth(e.view), paint.WideLine))
	return strings.Join(which[:], " "), e.sceneWith(slices.Concat(flags, unfinished, [][2]string{{"style", "ink"}, {"line-width", width}}))
}

// Dots marks the data points, as in a rendered picture.
func (e *Editor) Dots() []axes.Dot {
	if e.Frame == nil {
		return nil
	}
	return engine.Dots(e.subject(), e.view, e.Plot.Size())
}

func (e *Editor) setDepth(depth int) {
	const deepest = 1000
	if e.doc.letters() == 0 {
		e.Say("Only one system has continuations, and this scene is not one.")
		return
	}
	e.view.Depth, e.view.Address = max(0, min(depth, deepest)), nil
	if e.changed(); e.doc.subject[0].Rows == nil {
		return
	}
	// A diagram of domains has other rows at each depth.
	if subject, _, err := engine.Open(e.Scene()); err == nil {
		e.doc.subject = subject
		e.fit()
	}
}

// isolate shows only the continuation under the cursor.
func (e *Editor) isolate() {
	word := e.hovered.Branch.Word()
	e.beforeIsolating = cmp.Or(e.view.Depth, e.beforeIsolating)
	if e.view.Depth, e.view.Address = 0, nil; len(word) > 0 {
		e.view.Address = &ifs.Address{Prefix: word}
	}
	e.Say("Esc shows all the continuations again.")
	e.changed()
}
