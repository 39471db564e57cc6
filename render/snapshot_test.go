package render_test

import (
	"errors"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/scene"
)

var update = flag.Bool("update", false, "rewrite the snapshots of the gallery scenes that are tested")

const (
	snapshotFolder = "testdata/snapshots"
	snapshotFlags  = "size=224x224 backend=cpu"
)

func snapshotPath(name string) string { return filepath.Join(snapshotFolder, name+".png") }

func flagsOfSnapshot(name string) string {
	if name == "local-set" {
		// Its ink is slow to fill in, and a snapshot should not record the gaps.
		return snapshotFlags + " points=2^22"
	}
	return snapshotFlags
}

// To accept a new picture of one scene:
//
//	go test ./render -run 'TestGalleryMatchesSnapshots/^fern$' -update
func TestGalleryMatchesSnapshots(t *testing.T) {
	r := newRenderer(t)
	for _, name := range scene.Gallery() {
		t.Run(name, func(t *testing.T) {
			picture := draw(t, r, name, flagsOfSnapshot(name))
			if *update {
				must(0, picture.Save(snapshotPath(name)))
			}
			if _, err := os.Stat(snapshotPath(name)); err != nil {
				t.Fatalf("there is no snapshot; -update makes one: %v", err)
			}
			wantAlike(t, name, readPNG(snapshotPath(name)), picture.Image())
		})
	}
}

func TestEverySnapshotHasAScene(t *testing.T) {
	for _, file := range must(os.ReadDir(snapshotFolder)) {
		if !slices.Contains(scene.Gallery(), strings.TrimSuffix(file.Name(), ".png")) {
			t.Errorf("the scene of %s has left the gallery", file.Name())
		}
	}
}

func TestSnapshotsAcceptOtherPoints(t *testing.T) {
	r := newRenderer(t)
	for _, name := range scene.Gallery() {
		t.Run(name, func(t *testing.T) {
			first := draw(t, r, name, flagsOfSnapshot(name))
			flags := fmt.Sprintf("%s seed=2 points=%d", snapshotFlags, 3*first.Report().Points)
			wantAlike(t, name, first.Image(), draw(t, r, name, flags).Image())
		})
	}
}

func TestSnapshotsAcceptAFractionOfAPixel(t *testing.T) {
	r := newRenderer(t)
	// A pixel is 0.05 wide and high.
	const flags = snapshotFlags + " bare=true window="
	for _, name := range []string{"fern", "figure-2", "figure-5", "figure-6"} {
		moved := draw(t, r, name, flags+"-5.575,5.625,-2.575,8.625")
		wantAlike(t, name, draw(t, r, name, flags+"-5.6,5.6,-2.6,8.6").Image(), moved.Image())
	}
}

func TestSnapshotsCatchWrongScenes(t *testing.T) {
	const maps = "kind = \"affine\"\nmaps = [[0.4, 0, 0, 0.4, 0, 0], [0.4, 0, 0, 0.4, 0.6, 0], [0.4, 0, 0, 0.4, 0, 0.6]"
	r := newRenderer(t)
	for _, c := range []struct {
		fault, right, wrong, flags, wrongFlags string
	}{
		{"a small map is missing", maps + ", [0.05, 0, 0, 0.05, 0.7, 0.7]]", maps + "]", "window=0,1,0,1", ""},
		{"the deepest copies are missing", "weierstrass", "weierstrass", "window=-3,4,-3,3", "depth=1"},
		{"the deepest copies are missing", "figure-6", "figure-6", "", "depth=3"},
		{"the palette is another", "figure-5", "figure-5", "", "palette=tol"},
		{"colour means something else", "tetrahedron", "tetrahedron", "", "color=value"},
		{"the lines are too heavy", "koch", "koch", "", "line-width=3"},
		{"density is too strong", "fern", "fern", "style=density", "exposure=2"},
	} {
		right := draw(t, r, c.right, snapshotFlags+" "+c.flags)
		wrong := draw(t, r, c.wrong, snapshotFlags+" "+c.flags+" "+c.wrongFlags)
		if compareLoosely(right.Image(), wrong.Image()) == nil {
			t.Errorf("%.20q passes, though %s", c.right, c.fault)
		}
	}
}

// Only the plot is spoilt, so that the axes do not give a fault away.
func TestSnapshotsCatchMovedPictures(t *testing.T) {
	symmetric := []string{"koch", "local-interpolant", "sierpinski", "snowflake", "takagi"}
	r := newRenderer(t)
	for _, name := range scene.Gallery() {
		picture := draw(t, r, name, snapshotFlags)
		plot := picture.Plot().Inset(2)
		shifted := remap(picture.Image(), plot, func(p image.Point) image.Point { return p.Add(image.Pt(3, 3)) })
		if compareLoosely(picture.Image(), shifted) == nil {
			t.Errorf("%s passes, though it is shifted", name)
		}
		mirrored := remap(picture.Image(), plot, func(p image.Point) image.Point { return image.Pt(plot.Min.X+plot.Max.X-1-p.X, p.Y) })
		if compareLoosely(picture.Image(), mirrored) == nil && !slices.Contains(symmetric, name) {
			t.Errorf("%s passes, though it is mirrored", name)
		}
	}
}

// remap copies a picture, and takes each pixel within part from the place that source gives.
func remap(picture image.Image, part image.Rectangle, source func(image.Point) image.Point) image.Image {
	out := image.NewRGBA(picture.Bounds())
	for p := range pixelsOf(out.Rect) {
		from := p
		if p.In(part) {
			from = source(p)
		}
		out.Set(p.X, p.Y, picture.At(from.X, from.Y))
	}
	return out
}

func pixelsOf(box image.Rectangle) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for x := box.Min.X; x < box.Max.X; x++ {
				if !yield(image.Pt(x, y)) {
					return
				}
			}
		}
	}
}

// wantAlike saves both pictures if they differ by more than compareLoosely allows. The
// folder outlives the test.
func wantAlike(t *testing.T, name string, want, got image.Image) {
	t.Helper()
	err := compareLoosely(want, got)
	if err == nil {
		return
	}
	folder := must(os.MkdirTemp("", "frond-"+name+"-"))
	must(0, writePNG(filepath.Join(folder, "want.png"), want))
	must(0, writePNG(filepath.Join(folder, "got.png"), got))
	t.Errorf("%s: %v; see want.png and got.png in %s", name, err, folder)
}

func writePNG(path string, picture image.Image) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(png.Encode(file, picture), file.Close())
}

// compareLoosely accepts pictures that differ by sampling noise, or by moves of under a pixel.
// Both are blurred. A pixel is then wrong if, in either picture, one of its channels is more
// than slack outside the range that the other picture has within one pixel.
func compareLoosely(want, got image.Image) error {
	const (
		slack     = 32 // of 255
		mostWrong = 20
	)
	if want.Bounds() != got.Bounds() {
		return fmt.Errorf("the size is %v, not %v", got.Bounds().Size(), want.Bounds().Size())
	}
	a, b := blur(want), blur(got)
	var wrong int
	var where image.Rectangle
	for p := range pixelsOf(a.Rect) {
		if max(excess(a, b, p), excess(b, a, p)) > slack {
			wrong++
			where = where.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
		}
	}
	if wrong > mostWrong {
		return fmt.Errorf("%d pixels within %v differ, and %d may", wrong, where, mostWrong)
	}
	return nil
}

// around is a pixel and those of its eight neighbours that are in the box.
func around(p image.Point, box image.Rectangle) image.Rectangle {
	return image.Rect(p.X-1, p.Y-1, p.X+2, p.Y+2).Intersect(box)
}

// blur gives each pixel the mean of the 3 × 3 around it.
func blur(picture image.Image) *image.RGBA {
	out := image.NewRGBA(picture.Bounds())
	for p := range pixelsOf(out.Rect) {
		var r, g, b, count int
		for q := range pixelsOf(around(p, out.Rect)) {
			c := picture.(image.RGBA64Image).RGBA64At(q.X, q.Y)
			r += int(c.R >> 8)
			g += int(c.G >> 8)
			b += int(c.B >> 8)
			count++
		}
		out.SetRGBA(p.X, p.Y, color.RGBA{uint8(r / count), uint8(g / count), uint8(b / count), 255})
	}
	return out
}

// excess is how far a's pixel p lies outside the range of b's pixels around p, in the worst channel.
func excess(a, b *image.RGBA, p image.Point) int {
	worst := 0
	for channel := range 3 {
		low, high := 255, 0
		for q := range pixelsOf(around(p, b.Rect)) {
			level := int(b.Pix[b.PixOffset(q.X, q.Y)+channel])
			low, high = min(low, level), max(high, level)
		}
		level := int(a.Pix[a.PixOffset(p.X, p.Y)+channel])
		worst = max(worst, low-level, level-high)
	}
	return worst
}
