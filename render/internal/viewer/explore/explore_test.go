package explore

import (
	"image"
	"image/png"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/viewer/hud"
	"github.com/frondlab/frond/render/scene"
)

type fakeHost struct{ clipboard string }

func (h *fakeHost) SetClipboard(text string) { h.clipboard = text }
func (*fakeHost) ToggleFullScreen()          {}
func (*fakeHost) Wake()                      {}

func editor(t interface{ Fatal(...any) }, source string, flags ...[2]string) *Editor {
	e, err := New(&fakeHost{}, source, flags)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func at(x, y float64) [2]*big.Rat {
	return [2]*big.Rat{new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y)}
}

func (e *Editor) pointAt(x, y float64) { e.Move(e.pixel(at(x, y))) }

// dragTo drags from the cursor to a point of the plane, by way of a detour.
func (e *Editor) dragTo(x, y float64) {
	px, py := e.pixel(at(x, y))
	e.Press()
	e.Move(px+9, py+9)
	e.Move(px, py)
	e.Release()
}

func (e *Editor) keys(names string) {
	for name := range strings.FieldsSeq(names) {
		e.Key(name)
	}
}

func near(v *big.Rat, want float64) bool {
	got, _ := v.Float64()
	return math.Abs(got-want) < 2e-3
}

func TestZoomKeepsThePointUnderTheCursorTo1e100(t *testing.T) {
	e := editor(t, "sierpinski")
	e.Move(300, 200)
	for range 104 {
		before := e.place(300, 200)
		e.Wheel(10, Modifiers{})
		if x, y := e.pixel(before); math.Hypot(x-300, y-200) > 1 {
			t.Fatalf("the point moved to (%v, %v)", x, y)
		}
	}
	x, _ := e.intervals()
	_, _, err := e.Scene().Resolve()
	if text := frame.WindowText(e.Window()); err != nil || decimal.Log10(x.length()) > -100 || len(text) > 4*115 {
		t.Errorf("the window is %s: %v", text, err)
	}
}

func TestAModifierZoomsOneAxis(t *testing.T) {
	for held, want := range map[Modifiers]string{{Shift: true}: "-8,8,-10,10", {Control: true}: "-10,10,-8,8", {}: "-8,8,-8,8"} {
		e := editor(t, "figure-5")
		e.pointAt(0, 0)
		e.Wheel(1, held)
		if frame.WindowText(e.Window()) != want {
			t.Errorf("%+v gives %s, want %s", held, frame.WindowText(e.Window()), want)
		}
	}
}

func TestPanFitAndReset(t *testing.T) {
	e := editor(t, "figure-5")
	e.pointAt(-5, 9)
	e.dragTo(-3, 8)
	if !near(e.Window().X0, -12) || !near(e.Window().Y1, 11) || e.Edited() {
		t.Errorf("after panning: %s", frame.WindowText(e.Window()))
	}
	e.keys("- - - - - f")
	if !near(e.Window().X0, -0.04) || !near(e.Window().X1, 1.04) {
		t.Errorf("after fitting: %s", frame.WindowText(e.Window()))
	}
	e.Key("r")
	if frame.WindowText(e.Window()) != "-10,10,-10,10" || e.view.Depth != 4 {
		t.Errorf("after resetting: %s at depth %d", frame.WindowText(e.Window()), e.view.Depth)
	}
}

func TestASetKeepsItsShapeAsTheWindowChanges(t *testing.T) {
	e := editor(t, "fern")
	for _, size := range []image.Point{{500, 900}, {2560, 1440}, {90, 60}} {
		e.Resize(size, float64(1+size.X/2000))
		e.Key("tab")
		if math.Abs(e.shape()*float64(e.Plot.Dy())/float64(e.Plot.Dx())-1) > 0.02 {
			t.Errorf("a window of shape %v fills %v", e.shape(), e.Plot)
		}
	}
}

func TestPointsAreDraggedAddedAndDeleted(t *testing.T) {
	e := editor(t, "figure-6", [2]string{"window", "-1,2,-1,1"})
	e.pointAt(0.5, 0.15)
	e.dragTo(0.6, -0.5)
	if p := e.dataPoints()[2]; !near(p[0], 0.6) || !near(p[1], -0.5) {
		t.Fatalf("the point is at %v", p)
	}
	e.dragTo(1.5, 0.3)
	if !near(e.dataPoints()[2][0], 0.6) || !near(e.dataPoints()[2][1], 0.3) {
		t.Fatalf("the point passed its neighbour: %v", e.dataPoints())
	}
	e.pointAt(0.1, 0.8)
	e.RightClick()
	if scale := slices.Concat(e.doc.scene.Rows("scale")...); strings.Join(scale, " ") != "0.55 0.55 0.45 0.45 0.45" {
		t.Fatalf("the factors are %v", scale)
	}
	e.Key("delete")
	if len(e.dataPoints()) != 5 {
		t.Fatalf("%d points", len(e.dataPoints()))
	}
	e.keys("u u u u")
	if e.Edited() {
		t.Error("four undos did not undo four edits")
	}
	e.Key("ctrl+y")
	if !near(e.dataPoints()[2][1], -0.5) {
		t.Errorf("after redo: %v", e.dataPoints())
	}
}

func TestAMapsFrameIsMovedAndStretched(t *testing.T) {
	e := editor(t, "sierpinski")
	height := math.Sqrt(3) / 2
	e.pointAt(0.25, height/4)
	e.dragTo(0.15, height/4)
	if !near(e.doc.system().Map(0).At(0, 2), -0.1) {
		t.Errorf("map 1 is %v", e.doc.scene.Rows("maps")[0])
	}
	e.pointAt(1, height/4)
	e.dragTo(0.95, height/4+0.1)
	if m := e.doc.system().Map(1); !near(m.At(0, 0), 0.4) || !near(m.At(1, 0), 0.2) || e.doc.scene.Rows("maps")[2][5] != "sqrt(3)/4" {
		t.Errorf("the maps are %v", e.doc.scene.Rows("maps"))
	}
}

func (e *Editor) slide(label string, level float64) {
	widgets, _ := e.Panel(Facts{})
	track := widgets[slices.IndexFunc(widgets, func(w hud.Widget) bool { return w.Label == label })].Track()
	e.Move(float64(track.Min.X)+level*float64(track.Dx()), float64(track.Min.Y+5))
	e.Press()
	e.Release()
}

func TestSliders(t *testing.T) {
	e := editor(t, "figure-2")
	for _, c := range []struct {
		label  string
		level  float64
		d1, d2 float64
	}{{"p", 0.9, 0.8, 0.8}, {"p", 1, 0.8, 0.8}, {"d2", 0.5, 0.8, 0}, {"p", 0.25, -0.5, 0}, {"all d", 1, 0.99, 0.99}} {
		e.slide(c.label, c.level)
		if !near(e.doc.system().Map(0).At(1, 1), c.d1) || !near(e.doc.system().Map(1).At(1, 1), c.d2) {
			t.Errorf("%s at %v gives %v with %v", c.label, c.level, e.doc.scene.Rows("scale"), e.doc.scene.Params())
		}
	}
}

func TestNoInputMakesTheSceneInvalid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := editor(t, rapid.SampledFrom([]string{"figure-2", "cantor", "sierpinski", "koch"}).Draw(t, "scene"), [2]string{"address", "2"})
		t.Repeat(map[string]func(*rapid.T){
			"move": func(t *rapid.T) {
				e.Move(rapid.Float64Range(-500, 2000).Draw(t, "x"), rapid.Float64Range(-500, 1200).Draw(t, "y"))
			},
			"handle": func(t *rapid.T) {
				if handles := e.handles(); len(handles) > 0 {
					if h := rapid.SampledFrom(handles).Draw(t, "handle"); math.Abs(h.x)+math.Abs(h.y) < 1e4 {
						e.Move(h.x, h.y)
					}
				}
			},
			"press":   func(*rapid.T) { e.Press() },
			"release": func(*rapid.T) { e.Release() },
			"right":   func(*rapid.T) { e.RightClick() },
			"wheel": func(t *rapid.T) {
				e.Wheel(rapid.Float64Range(-9, 9).Draw(t, "notches"), Modifiers{Shift: rapid.Bool().Draw(t, "x")})
			},
			"resize": func(t *rapid.T) { e.Resize(image.Pt(rapid.IntRange(0, 2000).Draw(t, "width"), 700), 1) },
			"key": func(t *rapid.T) {
				e.Key(rapid.SampledFrom(strings.Fields("u ctrl+y delete f r + - s c tab escape")).Draw(t, "key"))
			},
			"": func(t *rapid.T) {
				if _, _, err := e.Scene().Resolve(); err != nil {
					t.Fatal(err)
				}
			},
		})
	})
}

func TestHoverNamesAContinuationAndAClickIsolatesIt(t *testing.T) {
	e := editor(t, "figure-2", [2]string{"window", "-4,6,-5,2"})
	for _, style := range []string{"ink", "density"} {
		d, err := engine.Prepare(t.Context(), e.Scene(), 1)
		if err != nil {
			t.Fatal(err)
		}
		e.Drawn(d)
		for want, p := range map[string][2]float64{
			"address 1 probability 1/2 (3.00": {3, -7.0 / 3}, "address 21 probability 1/4": {3, -11.0 / 9},
			"address 221 probability 1/8": {3, 17.0 / 27}, "the attractor probability 1": {0.5, 0.8},
		} {
			e.pointAt(p[0], p[1])
			if tip, _ := e.Tip(); !strings.HasPrefix(strings.Join(tip, " "), want) {
				t.Errorf("%s: the tip at %v is %v, want %s", style, p, tip, want)
			}
		}
		e.pointAt(1, -3)
		if e.hovered != nil {
			t.Error("blank paper has a curve")
		}
		e.pointAt(3, -11.0/9)
		name, _ := e.Highlight()
		e.Press()
		e.Release()
		if name != "address 21" || !strings.Contains(string(e.Scene().TOML()), "address = \"21\"") {
			t.Errorf("lit %q, and isolated\n%s", name, e.Scene().TOML())
		}
		e.keys("escape s")
		if e.view.Depth != 4 {
			t.Errorf("depth %d after Esc", e.view.Depth)
		}
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestSavingDestroysNothingAndQuittingAsks(t *testing.T) {
	t.Chdir(t.TempDir())
	text, _ := scene.GalleryText("figure-2")
	write(t, "it's.toml", text)
	write(t, "it's-view1.toml", "precious")
	e := editor(t, "it's.toml")
	e.slide("p", 0.75)
	e.keys("q n escape")
	if e.Done || e.Source != "it's.toml" {
		t.Fatal("the edit was dropped without an answer")
	}
	e.keys("+ q s")
	kept, _ := os.ReadFile("it's-view1.toml")
	original, _ := os.ReadFile("it's.toml")
	saved := editor(t, "it's-view2.toml")
	if !e.Done || string(kept) != "precious" || string(original) != text || saved.view.Depth != 5 || saved.doc.scene.Params()["p"] != "0.5" {
		t.Errorf("done: %v; saved\n%s", e.Done, saved.Scene().TOML())
	}
	e.Key("ctrl+c")
	if got := e.host.(*fakeHost).clipboard; !strings.HasPrefix(got, `frond render 'it'"'"'s-view3.toml' --size=1032x720 --window=-20,20,-240,10 --depth=5`) {
		t.Errorf("copied %s", got)
	}
}

func TestAPictureIsSavedAtTheTypedSize(t *testing.T) {
	t.Chdir(t.TempDir())
	e := editor(t, "koch")
	e.keys("ctrl+p 9 x enter")
	if !strings.HasPrefix(e.Message(), "Not saved: --size") {
		t.Errorf("a bad size says %q", e.Message())
	}
	e.keys("ctrl+p 3 0 0 x 2 0 9 backspace 0 enter")
	e.Wait()
	file, _ := os.ReadFile("koch-view1.png")
	if config, err := png.DecodeConfig(strings.NewReader(string(file))); err != nil || config.Width != 300 || config.Height != 200 ||
		!e.Poll() || e.Message() != "Saved koch-view1.png." {
		t.Errorf("got %+v, %v, %q", config, err, e.Message())
	}
}

func TestABrokenFileKeepsTheLastGoodScene(t *testing.T) {
	t.Chdir(t.TempDir())
	text, _ := scene.GalleryText("figure-5")
	write(t, "a.toml", text)
	e := editor(t, "a.toml")
	e.Key("+")
	version := e.Version
	write(t, "a.toml", strings.Replace(text, "scale = 0.25", "scale = 2", 1))
	e.Reload()
	if e.Version != version || !strings.HasPrefix(e.Message(), "a.toml:5: scale") {
		t.Errorf("says %q", e.Message())
	}
	e.Open("missing.toml")
	if e.Version != version || !strings.Contains(e.Message(), "no such file") {
		t.Errorf("says %q", e.Message())
	}
	write(t, "a.toml", strings.Replace(text, "scale = 0.25", "scale = 0.5", 1))
	e.Reload()
	if !near(e.doc.system().Map(0).At(1, 1), 0.5) || e.view.Depth != 5 || e.Edited() {
		t.Errorf("reloaded as\n%s", e.Scene().TOML())
	}
}

// The dimensions are 1 + log 1.9 / log 4, 2 - log₂(5/4), log 3 / log 2 and log 4 / log 3.
func TestTheGalleryOpensInTurnWithItsDimensions(t *testing.T) {
	want := map[string]string{"figure-5": "1.000", "figure-6": "1.463", "figure-4": "1.678", "sierpinski": "≤ 1.585", "koch": "≤ 1.262"}
	e := editor(t, "weierstrass")
	for _, name := range scene.Gallery() {
		e.Key("n")
		if e.Source != name || want[name] != "" && e.doc.dimension != want[name] {
			t.Errorf("at %s with dimension %s, want %s %s", e.Source, e.doc.dimension, name, want[name])
		}
	}
}
