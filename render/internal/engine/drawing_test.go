package engine

import (
	"bytes"
	"context"
	"errors"
	"image"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/paint/axes"
	"github.com/frondlab/frond/render/scene"
)

// square fills the unit square evenly.
const square = `kind = "affine"
maps = [[0.5,0,0,0.5,0,0], [0.5,0,0,0.5,0.5,0], [0.5,0,0,0.5,0,0.5], [0.5,0,0,0.5,0.5,0.5]]`

// diagonal is the segment from the origin to (1, 1, 1).
const diagonal = `kind = "affine"
maps = [[0.5,0,0, 0,0.5,0, 0,0,0.5, 0,0,0], [0.5,0,0, 0,0.5,0, 0,0,0.5, 0.5,0.5,0.5]]`

// evenDensity puts 64 points in each pixel of the square.
const evenDensity = "style=density bare=true size=32x32 window=0,1,0,1 points=65536 "

// load reads a scene's text for the cpu back end, with settings such as "depth=2 bare=true".
func load(t *testing.T, text, settings string) *scene.Scene {
	t.Helper()
	s, err := scene.Parse("s.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, setting := range strings.Fields("backend=cpu " + settings) {
		key, value, _ := strings.Cut(setting, "=")
		if err := s.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func begin(t *testing.T, text, settings string) *Drawing {
	t.Helper()
	b := new(Backends)
	t.Cleanup(b.Close)
	d, err := b.Begin(t.Context(), load(t, text, settings))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func render(t *testing.T, d *Drawing, part image.Rectangle) {
	t.Helper()
	if err := d.Render(t.Context(), part); err != nil {
		t.Fatal(err)
	}
}

func TestEachPixelOfAnEvenSquareHasEqualMass(t *testing.T) {
	for _, settings := range []string{"", "color=map", "supersample=2", "smooth=2"} {
		d := begin(t, square, evenDensity+settings)
		d.Tile = 20
		var heard uint64
		d.Progress = func(points uint64) { heard += points }
		render(t, d, d.Bounds())
		for i, count := range d.Sheet.Values {
			if mass := float64(count) * d.Unit; math.Abs(mass*32*32-1) > 0.1 {
				t.Fatalf("%q: pixel %d has %g of its due", settings, i, mass*32*32)
			}
		}
		// The points that only find the tone are not the picture's.
		if math.Abs(float64(d.Plotted)/65536-1) > 0.01 || heard != d.Played {
			t.Errorf("%q: plotted %d of 65536 points; played %d, and told of %d", settings, d.Plotted, d.Played, heard)
		}
	}
}

func TestAPartHasThePixelsOfTheWhole(t *testing.T) {
	part := image.Rect(10, 50, 100, 90)
	for _, settings := range []string{"depth=1", "style=density points=1e5", "style=density points=1e5 supersample=2 smooth=1"} {
		whole := begin(t, square, "size=128x128 "+settings)
		render(t, whole, whole.Bounds())
		d := begin(t, square, "size=128x128 "+settings)
		d.Tile = 16
		render(t, d, part)
		for y := part.Min.Y; y < part.Max.Y; y++ {
			if !bytes.Equal(d.Picture.At(part.Min.X, y)[:4*part.Dx()], whole.Picture.At(part.Min.X, y)[:4*part.Dx()]) {
				t.Fatalf("%q: row %d differs", settings, y)
			}
		}
	}
}

func TestACropHasItsOwnWindow(t *testing.T) {
	d := begin(t, square, evenDensity)
	if err := d.Crop(t.Context(), image.Rect(8, 0, 16, 4)); err != nil {
		t.Fatal(err)
	}
	if got, want := frame.WindowText(d.View.Window), "0.25,0.5,0.875,1"; got != want {
		t.Errorf("the window is %s, want %s", got, want)
	}
}

// A spoiler is a device that alters each tile that it finishes.
type spoiler struct {
	device.Device
	spoil func(*device.Accumulator)
}

func (s spoiler) Finish() (device.Accumulator, error) {
	acc, err := s.Device.Finish()
	s.spoil(&acc)
	return acc, err
}

func TestADeviceThatLosesPointsIsCaught(t *testing.T) {
	for want, spoil := range map[string]func(*device.Accumulator){
		"that it was given": func(acc *device.Accumulator) { acc.Played-- },
		"lost counts":       func(acc *device.Accumulator) { acc.Words[0]-- },
	} {
		d := begin(t, square, evenDensity)
		d.Device = spoiler{d.Device, spoil}
		if err := d.Render(t.Context(), d.Bounds()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestLensesGiveADevicesRows(t *testing.T) {
	// The box is a cube of side 1.08 about (½, ½, ½), scaled so that its diagonal is 2.
	// The set's end is then this far from the middle along each axis.
	end := 1 / (1.08 * math.Sqrt(3))
	wall := 1 / math.Sqrt(3)
	lenses := begin(t, diagonal, "camera=0,0 wall=x size=64x64").lenses(0)
	for i, want := range [][device.DeepRows]float64{
		{device.RowX: end, device.RowY: end, device.RowW: 1, device.RowDepth: 32768 - 8192*end, device.RowValue: 1021},
		{device.RowX: end, device.RowY: end, device.RowW: 1, device.RowDepth: 32768 + 8192*wall, device.RowValue: 1023.5},
	} {
		got := lenses[i].Apply([]float64{1, 1, 1})
		for row := range want {
			if math.Abs(got[row]/want[row]-1) > 2e-3 {
				t.Errorf("lens %d, row %d: got %g, want %g", i, row, got[row], want[row])
			}
		}
	}
}

func TestTheAxisBoxNamesWhatIsShown(t *testing.T) {
	const bezier = "kind = 'bezier'\npoints = [[0,0], [1,2], [3,0]]"
	const onGasket = "kind = 'pcf'\nset = 'gasket'\nscale = 0.2\nr = [[0,0,1], [0,1,0], [1,0,0]]"
	for _, c := range []struct{ scene, settings, want string }{
		{diagonal, "", "x y z"},
		{diagonal, "axes=z,x,y y-label=depth", "z depth y"},
		{diagonal, "camera=0,0", "y z"}, // x is seen end on
		{bezier, "axes=1,2,3", "t x y"},
		{onGasket, "axes=1,2,3", "x y value"},
	} {
		d := begin(t, c.scene, "size=400x400 "+c.settings)
		var names []string
		for _, label := range Box(d.Subject, d.View, d.Plot.Size()).Labels {
			if !strings.ContainsAny(label.String, "0123456789") {
				names = append(names, label.String)
			}
		}
		if got := strings.Join(names, " "); got != c.want {
			t.Errorf("%q: the axes are %q, want %q", c.settings, got, c.want)
		}
	}
}

func TestTheLegendListsEachWordOnce(t *testing.T) {
	key := begin(t, square, "size=300x300 window=-1,2,-1,2 depth=1 legend=true").Key()
	var labels []string
	colours := map[uint32]string{}
	for _, entry := range key.Entries {
		labels = append(labels, entry.Label)
		colours[entry.Colour] = entry.Label
	}
	slices.Sort(labels)
	if want := []string{"1", "2", "3", "4", "attractor"}; !slices.Equal(labels, want) || len(colours) != len(want) {
		t.Errorf("the legend has %q in %d colours, want %q, each in its own", labels, len(colours), want)
	}
}

func TestTheBarOfDensityGivesTheMassOfAFinishedPixel(t *testing.T) {
	// Each pixel has the mass 1/1024, which is then full strength. The power below is 1e-4.
	for _, settings := range []string{"", "supersample=4"} {
		d := begin(t, square, evenDensity+"points=2^20 "+settings)
		render(t, d, d.Bounds())
		marks := d.Key().Marks
		i := slices.IndexFunc(marks, func(m axes.Mark) bool { return m.Label == "1e−4" })
		// The tone is log(1 + 12·mass/full) over log 13.
		want := math.Log1p(12*1024e-4) / math.Log(13)
		if i < 0 || math.Abs(marks[i].Height-want) > 0.03 {
			t.Errorf("%q: the marks are %v, want 1e−4 at %.2f", settings, marks, want)
		}
	}
}

func TestAWaitForATurnCanBeCancelled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var r Renderer
		_, done, err := r.Turn(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			synctest.Wait()
			cancel()
		}()
		if _, _, err := r.Turn(ctx); !errors.Is(err, context.Canceled) {
			t.Errorf("a second turn during the first gave %v", err)
		}
		done()
		if _, _, err := r.Turn(t.Context()); err != nil {
			t.Errorf("a turn after the first gave %v", err)
		}
	})
}
