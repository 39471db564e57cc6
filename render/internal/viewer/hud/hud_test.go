package hud

import (
	"bytes"
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/basicfont"
)

// monospace is 7 pixels wide for each character.
var monospace = basicfont.Face7x13

func newPainter(t *testing.T, scale float64) *Painter {
	t.Helper()
	p, err := NewPainter(scale)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// boundsOf returns the least rectangle that holds the pixels that pass a test.
func boundsOf(picture *image.RGBA, test func(color.RGBA) bool) (box image.Rectangle) {
	for y := picture.Rect.Min.Y; y < picture.Rect.Max.Y; y++ {
		for x := picture.Rect.Min.X; x < picture.Rect.Max.X; x++ {
			if test(picture.RGBAAt(x, y)) {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return box
}

func TestWrapBreaksBetweenWords(t *testing.T) {
	for line, want := range map[string][]string{
		"":                       {""},
		"one two":                {"one two"},
		"one two three a  b":     {"one two", "three a", "b"},
		"a continuation of this": {"a", "continuation", "of this"},
	} {
		if got := wrap(monospace, line, 7*7); !slices.Equal(got, want) {
			t.Errorf("%q in 7 characters: got %q, want %q", line, got, want)
		}
	}
}

func TestALongTextIsCutToFit(t *testing.T) {
	for text, want := range map[string]string{
		"fern":                     "fern",
		"ferns":                    "ferns",
		"fronds":                   "fron…",
		strings.Repeat("x", 20000): "xxxx…",
	} {
		if got := cutToFit(monospace, text, 5*7); got != want {
			t.Errorf("%.10q in 5 characters: got %.10q, want %q", text, got, want)
		}
	}
}

func TestAWidgetStaysInItsBox(t *testing.T) {
	long := strings.Repeat("Wg", 50)
	for _, scale := range []float64{1, 2} {
		p := newPainter(t, scale)
		box := image.Rect(0, 0, p.points(220), p.points(28)).Add(image.Pt(50, 50))
		for kind := Heading; kind <= Slider; kind++ {
			picture := image.NewRGBA(box.Inset(-50))
			p.widget(picture, Widget{Kind: kind, Box: box, Label: long, Value: long, Level: 7})
			drawn := boundsOf(picture, func(c color.RGBA) bool { return c.A != 0 })
			if drawn.Empty() || !drawn.In(box) {
				t.Errorf("kind %d at scale %v drew %v, and its box is %v", kind, scale, drawn, box)
			}
		}
	}
}

func TestASlidersKnobIsAtItsLevel(t *testing.T) {
	// The track runs from 42 to 154, and is coloured from its middle to a knob 6 pixels wide.
	for level, want := range map[float64][2]int{-1: {39, 98}, 0.25: {67, 98}, 0.5: {95, 101}, 1: {98, 157}} {
		picture := image.NewRGBA(image.Rect(0, 0, 200, 24))
		newPainter(t, 1).widget(picture, Widget{Kind: Slider, Box: picture.Rect, Level: level})
		got := boundsOf(picture, func(c color.RGBA) bool { return c == accent })
		if got.Min.X != want[0] || got.Max.X != want[1] {
			t.Errorf("at level %v the colour runs from %d to %d, want %v", level, got.Min.X, got.Max.X, want)
		}
	}
}

func TestRedrawingThePanelLeavesNoTrace(t *testing.T) {
	p := newPainter(t, 1)
	row := func(n int) image.Rectangle { return image.Rect(314, 10+30*n, 534, 38+30*n) }
	heading := Widget{Kind: Heading, Box: row(0), Label: "fern"}
	steps := [][]Widget{
		{heading, {Kind: Slider, Box: row(1), Label: "d1", Value: "0.9", Level: 0.95}},
		{heading, {Kind: Slider, Box: row(1), Label: "d1", Value: "-0.2", Level: 0.4}},
		{heading, {Kind: Button, Box: row(2), Label: "fit"}},
		{heading},
	}
	panel := image.Rect(300, 0, 548, 120)
	kept := image.NewRGBA(panel)
	var before []Widget
	for i, widgets := range steps {
		p.Panel(kept, widgets, before)
		before = widgets
		fresh := image.NewRGBA(panel)
		p.Panel(fresh, widgets, nil)
		if !bytes.Equal(kept.Pix, fresh.Pix) {
			t.Errorf("after step %d the panel differs from one drawn afresh", i)
		}
	}
}

func TestCardsFitTheirRoom(t *testing.T) {
	p := newPainter(t, 1)
	// Each word is over half as wide as the room, so has a row of 20 pixels to itself.
	if got := p.Note([]string{"continuation continuation", "attractor"}, 130).Rect; got.Dx() > 130 || got.Dy() != 3*20+2*8 {
		t.Errorf("the note is %v", got)
	}
	rows := slices.Repeat([][2]string{{"Ctrl-S", "save the scene and view, as a new file"}}, 20)
	for _, room := range []image.Point{{1000, 1000}, {1000, 400}, {150, 300}} {
		if got := p.Help(rows, room).Rect; got.Empty() || !got.In(image.Rectangle{Max: room}) {
			t.Errorf("the help is %v in a room of %v", got, room)
		}
	}
}
