// Package explore is the viewer without its window: what is shown, and what the
// mouse and keys do to it. Places are in pixels from the window's top left corner.
package explore

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"strings"
	"sync"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// A Host does for the editor what only a window can.
type Host interface {
	SetClipboard(text string)
	ToggleFullScreen()
	// Wake may be called from any goroutine, and has Poll called soon.
	Wake()
}

// An Editor is the state of the viewer. One goroutine may use it.
type Editor struct {
	host Host
	// flags are the command line's, which apply to its scene whenever that is read.
	flags [][2]string
	// Source is the gallery name or path of the scene.
	Source string
	// doc is being edited, loaded is as it was read, and saved as it was last read or written.
	doc, loaded, saved document
	undo, redo         []document
	// view is what is shown, and home what the scene asked for.
	view, home scene.View
	// beforeIsolating is the depth to go back to from one continuation.
	beforeIsolating int

	// Version changes whenever Scene does.
	Version int
	Size    image.Point
	Scale   float64 // pixels to a point of the interface
	// Axes is nil for a bare picture.
	Axes *axes.Axes
	Plot image.Rectangle

	// Dark is set for a dark background, Help while the help is shown, and Done once the user quits.
	Dark, Help, Done bool
	// These are set while the panel, and the maps' frames, are turned on.
	panel, frames bool
	panning       bool    // a drag in space pans, and does not orbit
	frameBox      ifs.Box // what the maps' frames are images of
	scroll        int     // how many sliders are above the top of their list
	message       string
	question      *question
	pointer

	// exports are the pictures being saved on other goroutines, and news what those report.
	exports sync.WaitGroup
	news    chan string
}

// New opens a scene, with flags as keys and values.
func New(host Host, source string, flags [][2]string) (*Editor, error) {
	e := &Editor{
		host:   host,
		Size:   image.Pt(1280, 720),
		Scale:  1,
		panel:  true,
		frames: true,
		news:   make(chan string, 64),
	}
	if err := e.open(source, flags); err != nil {
		return nil, err
	}
	return e, nil
}

func (e *Editor) open(source string, flags [][2]string) error {
	doc, view, err := read(source, flags)
	if err != nil {
		return err
	}
	e.Source, e.flags = source, flags
	e.noteLoaded(doc, view)
	e.doc = doc
	e.undo = nil
	e.scroll = 0
	e.Say("%s", strings.Join(doc.warnings, "; "))
	e.reset()
	return nil
}

// noteLoaded records what the scene's source now holds, and drops what was begun on the old one.
func (e *Editor) noteLoaded(doc document, view scene.View) {
	e.loaded, e.saved = doc, doc
	e.home = view
	e.redo = nil
	e.drag = nil
}

// subject is the document's, as it is shown now.
func (e *Editor) subject() frame.Subject { return e.doc.subject.Seen(e.view) }

// Wanted returns the view that the scene and its flags asked for.
func (e *Editor) Wanted() scene.View { return e.home }

// Window is the part of the plane that is shown.
func (e *Editor) Window() *scene.Window { return e.view.Window }

// Edited reports whether the system has changes that are not saved.
func (e *Editor) Edited() bool { return e.doc.scene != e.saved.scene }

// Title names the scene, and shows whether it has been edited.
func (e *Editor) Title() string {
	if e.Edited() {
		return e.doc.scene.Name() + " (edited)"
	}
	return e.doc.scene.Name()
}

// Say shows a message until the next one.
func (e *Editor) Say(format string, args ...any) {
	e.message = scene.AsFlags(fmt.Sprintf(format, args...))
}

// Resize tells the editor the window's size and scale.
func (e *Editor) Resize(size image.Point, scale float64) {
	if size.X > 0 && size.Y > 0 && (size != e.Size || scale != e.Scale) {
		e.Size, e.Scale = size, scale
		e.relayOut()
	}
}

// points converts a length in points of the interface to pixels.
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
	e.forgetPicture()
	picture := e.Picture()
	e.view.Width, e.view.Height = picture.Dx(), picture.Dy()
	e.view.Stretch = true // the editor keeps a set's shape itself, by widening the window
	var err error
	e.Axes, err = engine.LayOutAxes(e.subject(), e.view)
	if err != nil {
		e.Say("%v", err)
	}
	e.Plot = picture
	if e.Axes != nil {
		e.Plot = e.Axes.Plot
	}
}

// Dots marks the data points, as in a rendered picture.
func (e *Editor) Dots() []axes.Dot {
	if e.Axes == nil {
		return nil
	}
	return engine.Dots(e.subject(), e.view, e.Plot.Size())
}

func (e *Editor) setDepth(depth int) {
	const deepest = 1000
	if !e.doc.own().HasContinuations() {
		e.Say("Only one system has continuations, and this scene is not one.")
		return
	}
	e.view.Depth = max(0, min(depth, deepest))
	e.view.Address = nil
	e.changed()
	if !e.doc.own().IsDiagram() {
		return
	}
	// A diagram of domains has other rows at each depth.
	if subject, _, err := frame.Open(e.Scene()); err == nil {
		e.doc.subject = subject
		e.fit()
	}
}

// isolate shows only the continuation under the cursor.
func (e *Editor) isolate() {
	e.beforeIsolating = cmp.Or(e.view.Depth, e.beforeIsolating)
	e.view.Depth = 0
	e.view.Address = e.hoveredAddress()
	e.Say("Esc shows all the continuations again.")
	e.changed()
}

// hoveredAddress is that of the continuation under the cursor, or nil for the attractor itself.
func (e *Editor) hoveredAddress() *ifs.Address {
	word := e.hovered.Branch.Word()
	if len(word) == 0 {
		return nil
	}
	return &ifs.Address{Prefix: word}
}
