package explore

import (
	"slices"
	"strings"

	"github.com/frondlab/frond/render/scene"
)

// A binding is a line of the help, and what its keys do. They are characters, or
// names such as "up" and "ctrl+z".
type binding struct {
	keys, shown, does string
	act               func(e *Editor)
}

var bindings = []binding{
	{"", "drag", "pan, orbit, or move a point or a handle", nil},
	{"", "wheel", "zoom; with Shift x alone, with Ctrl y alone", nil},
	{"", "click", "isolate the continuation under the cursor", nil},
	{"", "right click", "add or delete a data point", nil},
	{"delete backspace", "Delete", "delete the data point under the cursor", func(e *Editor) {
		if _, ok := e.nearestHandle(); ok {
			e.RightClick()
		}
	}},
	{"+ = up", "+  Up", "deeper", func(e *Editor) { e.setDepth(e.depth() + 1) }},
	{"- down", "−  Down", "shallower", func(e *Editor) { e.setDepth(e.depth() - 1) }},
	{"escape", "Esc", "show all the continuations again", (*Editor).escape},
	{"f", "f", "fit", (*Editor).fit},
	{"r home", "r  Home", "reset the view", (*Editor).reset},
	{"s", "s", "ink or density", (*Editor).nextStyle},
	{"c", "c", "next colouring", (*Editor).nextColour},
	{"b", "b", "light or dark background", func(e *Editor) { e.Dark = !e.Dark }},
	{"m", "m", "show or hide the maps' frames", func(e *Editor) { e.frames = !e.frames }},
	{"v", "v", "flat, or in space", (*Editor).nextAxes},
	{"l", "l", "orthographic or perspective lens", (*Editor).togglePerspective},
	{"o", "o", "in space, a drag orbits or pans", func(e *Editor) { e.panning = !e.panning }},
	{"n right", "n  Right", "next in the gallery", func(e *Editor) { e.stepGallery(1) }},
	{"p left", "p  Left", "previous in the gallery", func(e *Editor) { e.stepGallery(-1) }},
	{"ctrl+z u", "Ctrl-Z  u", "undo", func(e *Editor) { e.travel(&e.undo, &e.redo) }},
	{"ctrl+y ctrl+shift+z", "Ctrl-Y", "redo", func(e *Editor) { e.travel(&e.redo, &e.undo) }},
	{"ctrl+s", "Ctrl-S", "save the scene and view, as a new file", func(e *Editor) { e.saveScene() }},
	{"ctrl+p", "Ctrl-P", "save a picture, at any size", (*Editor).askPictureSize},
	{"ctrl+c", "Ctrl-C", "copy the frond render command", (*Editor).copyCommand},
	{"tab", "Tab", "show or hide the panel", func(e *Editor) {
		e.panel = !e.panel
		e.relayOut()
	}},
	{"f11", "F11", "full screen", func(e *Editor) { e.host.ToggleFullScreen() }},
	{"h ? f1", "h  ?  F1", "this help", func(e *Editor) { e.Help = !e.Help }},
	{"q ctrl+q", "q", "quit", (*Editor).Quit},
}

// HelpLines lists each key or gesture, and what it does.
func HelpLines() (lines [][2]string) {
	for _, b := range bindings {
		lines = append(lines, [2]string{b.shown, b.does})
	}
	return lines
}

// Key does what a key does.
func (e *Editor) Key(name string) {
	if e.question != nil {
		e.question.answer(name)
		return
	}
	for _, b := range bindings {
		if slices.Contains(strings.Fields(b.keys), strings.ToLower(name)) {
			b.act(e)
		}
	}
}

// depth is the one that a key changes. An isolated continuation keeps that of the view it came from.
func (e *Editor) depth() int {
	if e.view.Address != nil {
		return e.beforeIsolating
	}
	return e.view.Depth
}

func (e *Editor) escape() {
	switch {
	case e.Help:
		e.Help = false
	case e.view.Address != nil || e.view.Depth == 0 && e.beforeIsolating > 0:
		e.setDepth(e.beforeIsolating)
		e.beforeIsolating = 0
	}
	e.message = ""
}

// after returns the choice that is a step of 1 or -1 from now, going round. From one that is not
// among them, it returns the first or the last.
func after[T comparable](choices []T, now T, step int) T {
	i := slices.Index(choices, now)
	if i < 0 && step < 0 {
		i = 0
	}
	return choices[(i+step+len(choices))%len(choices)]
}

func (e *Editor) nextStyle() {
	e.view.Style = after([]scene.Style{scene.Ink, scene.Density}, e.view.Style, 1)
	e.changed()
}

func (e *Editor) nextColour() {
	e.view.Color = after([]scene.Color{scene.ByAddress, scene.ByMap, scene.ByValue, scene.NoColor}, e.view.Color, 1)
	e.changed()
}

func (e *Editor) stepGallery(step int) { e.Open(after(scene.Gallery(), e.Source, step)) }
