package render_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// load reads a gallery name or a scene's text, and applies flags like "depth=2".
func load(t *testing.T, source, flags string) *scene.Scene {
	t.Helper()
	s, err := scene.Parse("s.toml", []byte(source))
	if !strings.HasPrefix(source, "kind") {
		s, err = scene.Load(source)
	}
	for flag := range strings.FieldsSeq(flags) {
		if key, value, _ := strings.Cut(flag, "="); err == nil {
			err = s.Set(key, value)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func draw(t *testing.T, r *render.Renderer, source, flags string) *render.Picture {
	t.Helper()
	p, err := r.Draw(t.Context(), load(t, source, flags))
	if err != nil {
		t.Fatalf("%s %s: %v", source, flags, err)
	}
	return p
}

func newRenderer(t *testing.T) *render.Renderer {
	var r render.Renderer
	t.Cleanup(r.Close)
	return &r
}

// sameBytes keeps both pictures if they differ.
func sameBytes(t *testing.T, what string, a, b *render.Picture) {
	t.Helper()
	var files [2]bytes.Buffer
	if err := errors.Join(a.WritePNG(&files[0]), a.WriteNPY(&files[0]), b.WritePNG(&files[1]), b.WriteNPY(&files[1])); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(files[0].Bytes(), files[1].Bytes()) {
		folder := t.ArtifactDir()
		t.Errorf("%s: the pictures differ; go test -artifacts keeps them in %s (%v)", what, folder,
			errors.Join(a.Save(filepath.Join(folder, "a.png")), b.Save(filepath.Join(folder, "b.png"))))
	}
}

func zigzag(points int) string {
	var rows []string
	for i := range points {
		rows = append(rows, fmt.Sprintf("[%d, %d]", i, i*i%17))
	}
	return "kind = \"interpolation\"\nscale = 0.4\npoints = [" + strings.Join(rows, ", ") + "]"
}

const pinwheel = "kind = \"affine\"\nmaps = [[0.6, -0.8, 0.8, 0.6, 0, 0], [0.5, 0, 0, 0.5, 1, 0]]\nweights = [1, 1]"

// One renderer draws them all, so state left by one picture would show in the next.
func TestBackEndsDrawTheSameBytes(t *testing.T) {
	r := newRenderer(t)
	sources := append(slices.DeleteFunc(scene.Gallery(), func(name string) bool { return !isPlane(t, name) }), zigzag(7), zigzag(12), zigzag(600), pinwheel)
	for _, source := range sources {
		for _, style := range []string{"size=200x150 points=200001", "size=200x150 style=density points=200001"} {
			want := draw(t, r, source, style+" backend=cpu")
			for _, backend := range []string{"compute", "vertex"} {
				got := draw(t, r, source, style+" backend="+backend)
				sameBytes(t, fmt.Sprintf("%.30s %s on %s", source, style, backend), got, want)
				if got.Report().Backend != backend {
					t.Errorf("%s drew in place of %s", got.Report().Backend, backend)
				}
			}
		}
	}
	// These reach the stages for few and for many points, and several tiles.
	for _, flags := range []string{"points=2^22 size=99x99", "points=2^16 size=99x99 color=none", "points=2^21 size=2100x40 window=-3,3,4,4.1"} {
		flags = "style=density bare=true " + flags
		sameBytes(t, flags, draw(t, r, "fern", flags+" backend=compute"), draw(t, r, "fern", flags+" backend=cpu"))
	}
}

func TestThreadsDoNotChangeTheBytes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	r := newRenderer(t)
	for _, flags := range []string{"size=600x600", "size=600x600 style=density points=2^23"} {
		runtime.GOMAXPROCS(1)
		want := draw(t, r, "figure-6", flags)
		runtime.GOMAXPROCS(7)
		sameBytes(t, flags, draw(t, r, "figure-6", flags), want)
	}
}

// A program with a window locks its main goroutine to a thread.
func TestDrawingFromALockedThread(t *testing.T) {
	r := newRenderer(t)
	want := draw(t, r, "koch", "size=64x64")
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	sameBytes(t, "koch", draw(t, r, "koch", "size=64x64"), want)
}

func TestTheSeedChangesThePoints(t *testing.T) {
	r := newRenderer(t)
	const flags = "style=density size=64x64 points=10000 "
	if a, b := draw(t, r, "fern", flags), draw(t, r, "fern", flags+"seed=2"); slices.Equal(a.Image().(*image.RGBA).Pix, b.Image().(*image.RGBA).Pix) {
		t.Error("two seeds gave one picture")
	}
}

func TestAPNGRepeatsItself(t *testing.T) {
	r := newRenderer(t)
	for source, flags := range map[string]string{
		"fern": "", "takagi": "depth=3 scale=1/3 seed=5", "figure-2": "set=p=sqrt(2)/4 address=2(1) style=density points=1e5 size=300x200",
	} {
		first, path := draw(t, r, source, flags), filepath.Join(t.TempDir(), "first.png")
		if err := first.Save(path); err != nil {
			t.Fatal(err)
		}
		sameBytes(t, source, draw(t, r, path, ""), first)
	}
}

func columnSums(p *render.Picture) []float64 {
	sums := make([]float64, p.Plot().Dx())
	for x := range sums {
		for y := range p.Plot().Dy() {
			sums[x] += p.Value(x, y)
		}
	}
	return sums
}

// Over each x, the mass is the share of the words whose domain holds x. At depth 2
// Example 5.6 has the domains [0, 8], [-2, 6], [-4, 4] and [-6, 2], and the
// attractor has mass 1 over a width of 2.
func TestMassIsTheShareOfWordsThatReach(t *testing.T) {
	r := newRenderer(t)
	for _, backend := range []string{"cpu", "reference"} {
		sums := columnSums(draw(t, r, "figure-2", "depth=2 style=density bare=true size=7x50 window=-6,8,-200,50 points=2^22 backend="+backend))
		for x, words := range []float64{1, 2, 3, 4, 3, 2, 1} {
			if math.Abs(sums[x]-words/4) > 0.003 {
				t.Errorf("%s: column %d has mass %v, want %v", backend, x, sums[x], words/4)
			}
		}
	}
}

// The gasket's corner of side 2^-300 is one of 3^300 equal parts.
func TestMassAtADeepZoom(t *testing.T) {
	total := 0.0
	for _, sum := range columnSums(draw(t, newRenderer(t), "sierpinski", "style=density bare=true size=64x64 points=1e6 window=0,2^-300,0,sqrt(3)/2^301")) {
		total += sum
	}
	if share := total * math.Pow(3, 300); math.Abs(share-1) > 0.002 {
		t.Errorf("the window holds %v parts", share)
	}
}

// At p = 1/4 every continuation is the parabola x(2-x).
func TestEveryContinuationOfAParabolaIsThatParabola(t *testing.T) {
	r := newRenderer(t)
	for _, words := range []string{"depth=40", "address=(12)", "address=2211", "depth=5 backend=reference"} {
		p := draw(t, r, "figure-2", "set=p=1/4 bare=true size=300x400 line-width=1 window=-5,10,-90,10 "+words)
		for x := range 300 {
			at := -5 + (float64(x)+0.5)/20
			row, slope := (10-at*(2-at))*4, (2-2*at)/5
			if p.Value(x, int(row)) == 0 {
				t.Fatalf("%s: no ink at x = %v", words, at)
			}
			for y := range 400 {
				if p.Value(x, y) > 0 && math.Abs(float64(y)+0.5-row)/math.Hypot(1, slope) > 1.5 {
					t.Fatalf("%s: ink at pixel (%d, %d)", words, x, y)
				}
			}
		}
	}
}

func TestTheAttractorIsBlackAndBranchesAreNot(t *testing.T) {
	// The pixels hold (3/4, 1/2) on the attractor, and (2, 1/4) on f_1.
	picture := draw(t, newRenderer(t), "figure-5", "bare=true size=400x400 window=-1,3,-2,2 line-width=4").Image().(*image.RGBA)
	if on, off, paper := picture.RGBAAt(175, 150), picture.RGBAAt(300, 175), picture.RGBAAt(150, 10); on.R|on.G|on.B != 0 ||
		off.R == off.B || paper.R&paper.G&paper.B != 255 {
		t.Errorf("attractor %v, branch %v, paper %v", on, off, paper)
	}
}

func inked(p *render.Picture) (box image.Rectangle) {
	for i := range p.Plot().Dx() * p.Plot().Dy() {
		if x, y := i%p.Plot().Dx(), i/p.Plot().Dx(); p.Value(x, y) > 0 {
			box = box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	return box
}

func TestASetKeepsItsShape(t *testing.T) {
	r := newRenderer(t)
	for _, flags := range []string{"", "size=900x300", "size=300x900 bare=true", "bare=true", "size=800x400 window=-1,2,-1,1"} {
		p := draw(t, r, "sierpinski", flags)
		box := inked(p)
		if ratio := float64(box.Dy()) / float64(box.Dx()); math.Abs(ratio-math.Sqrt(3)/2) > 0.02 || !box.In(p.Plot().Sub(p.Plot().Min).Inset(1)) {
			t.Errorf("%q: the gasket fills %v of %v", flags, box, p.Plot())
		}
	}
}

func TestOtherProgramsReadTheFiles(t *testing.T) {
	// The segment from (0, 1) to (1, 1) lies along the middle of the top row.
	const segment = "kind = \"affine\"\nmaps = [[0.5, 0, 0, 0, 0, 1], [0.5, 0, 0, 0, 0.5, 1]]"
	p := draw(t, newRenderer(t), segment, "bare=true style=density size=4x2 window=0,1,-0.5,1.5")
	var file bytes.Buffer
	if err := p.WriteNPY(&file); err != nil {
		t.Fatal(err)
	}
	reader, err := npyio.NewReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	var masses []float64
	near := func(a, b float64) bool { return math.Abs(a-b) < 0.002 }
	if err := reader.Read(&masses); err != nil || !slices.Equal(reader.Header.Descr.Shape, []int{2, 4}) ||
		!slices.EqualFunc(masses, []float64{0.25, 0.25, 0.25, 0.25, 0, 0, 0, 0}, near) {
		t.Errorf("got %v of shape %v, %v", masses, reader.Header.Descr.Shape, err)
	}
	if err := p.WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	if decoded, err := png.Decode(&file); err != nil || decoded.Bounds() != image.Rect(0, 0, 4, 2) {
		t.Errorf("the PNG does not decode: %v", err)
	}
}

func TestRefusalsNameTheirSetting(t *testing.T) {
	for _, c := range [][3]string{
		{"fern", "address=21", "--address: map 1 is singular"},
		{"sierpinski", "depth=32", "--depth: this set is not the graph of a function"},
		{"figure-5", "depth=32 window=-1e12,1e12,-1,1", "--depth: more than 131072 different continuations"},
		{pinwheel, "window=0,1e-9,0,1e-9", "--window: no bound on this system's parts was found"},
		{strings.Replace(pinwheel, "[1, 1]", "[0, 1]", 1), "depth=1 style=density", "--depth: map 1 has weight 0"},
	} {
		_, err := render.Draw(t.Context(), load(t, c[0], c[1]))
		if _, placed := errors.AsType[*scene.Error](err); !placed || !strings.HasPrefix(err.Error(), c[2]) {
			t.Errorf("got  %v\nwant %s", err, c[2])
		}
	}
}

func TestWarnings(t *testing.T) {
	r := newRenderer(t)
	for _, c := range [][3]string{
		{"fern", "depth=1", "map 1 is singular, so continuations follow the other maps"},
		{"cantor", "depth=2", "map 2 is singular, so continuations follow the other maps"},
		{"kind = \"affine\"\nmaps = [[0.99, 0, 0, 0.99, 0, 0], [0.99, 0, 0, 0.99, 1, 0], [0.99, 0, 0, 0.99, 0, 1]]", "",
			"few points reach some parts of the set, as when maps overlap heavily, so the ink may fall short there"},
		{"koch", "window=5,6,5,6", "nothing lies in this window"},
		{"figure-5", "address=(1)", ""},
		{"sierpinski", "address=(123)", ""},
	} {
		if got := strings.Join(draw(t, r, c[0], c[1]+" size=64x64").Report().Warnings, "; "); got != c[2] {
			t.Errorf("%s %s warns %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, backend := range []string{"cpu", "reference"} {
		if _, err := render.Draw(ctx, load(t, "fern", "style=density points=2^40 backend="+backend)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", backend, err)
		}
	}
}

func TestOtherPeoplesFilesAreReadOrRefusedInOneLine(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(os.Getenv("FROND_SAMPLES"), "*.*"))
	if os.Getenv("FROND_SAMPLES") == "" {
		t.Skip("FROND_SAMPLES names no folder")
	}
	for _, file := range files {
		_, err := scene.Load(file)
		if _, placed := errors.AsType[*scene.Error](err); err != nil && (!placed || strings.Contains(err.Error(), "\n")) {
			t.Errorf("%s: %v", file, err)
		}
	}
}
