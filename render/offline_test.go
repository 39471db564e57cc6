package render_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
	"github.com/frondlab/frond/render/verify"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func readPNG(path string) image.Image {
	return must(png.Decode(bytes.NewReader(must(os.ReadFile(path)))))
}

// difference is the mean and the greatest difference of a channel, from 0 to 1.
func difference(a, b image.Image) (mean, most float64) {
	box := a.Bounds()
	for i := range box.Dx() * box.Dy() {
		x, y := box.Min.X+i%box.Dx(), box.Min.Y+i/box.Dx()
		p, q := a.(image.RGBA64Image).RGBA64At(x, y), b.(image.RGBA64Image).RGBA64At(x, y)
		for _, d := range []int{int(p.R) - int(q.R), int(p.G) - int(q.G), int(p.B) - int(q.B), int(p.A) - int(q.A)} {
			mean, most = mean+math.Abs(float64(d)), max(most, math.Abs(float64(d)))
		}
	}
	return mean / 0xffff / float64(4*box.Dx()*box.Dy()), most / 0xffff
}

func tool(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %.500s", program, err, out)
	}
	return string(out)
}

func TestTilesChangeNoPixel(t *testing.T) {
	r, folder := newRenderer(t), t.TempDir()
	for _, c := range [][2]string{
		{"figure-6", "size=300x260 depth=2 title=A y-label=y legend=true"},
		{"figure-4", "size=200x200 line-width=9 bits=16 background=transparent"},
		{"koch", "size=200x150 supersample=3 color=value colorbar=true"},
		{"fern", "size=200x200 style=density points=2e5 colorbar=true"},
		{"fern", "size=150x150 style=density points=5e3 smooth=5 supersample=2 bare=true"},
		{pinwheel, "size=100x100 style=density points=1e5"},
		// These have coarse plans, and the last takes its tone from a pilot.
		{"figure-6", "size=3000x130 depth=2"},
		{"fern", "size=130x3000 stretch=true backend=compute"},
		{"figure-5", "size=3000x800 style=density points=3e6"},
	} {
		want := draw(t, r, c[0], c[1]).Image()
		for _, tile := range []int{0, 47, 128} {
			path := filepath.Join(folder, "a.png")
			must(r.Save(t.Context(), load(t, c[0], c[1]), path, render.Job{Tile: tile}))
			if _, most := difference(want, readPNG(path)); most > 0 {
				t.Errorf("%.20s %s differs by %v in tiles of %d", c[0], c[1], most, tile)
			}
		}
	}
	if files := must(os.ReadDir(folder)); len(files) != 1 {
		t.Errorf("left behind: %v", files)
	}
}

func TestPartsOfAPosterPassVerification(t *testing.T) {
	r := newRenderer(t)
	for _, c := range [][2]string{{"figure-6", ""}, {"figure-4", ""}, {"fern", ""}, {"figure-6", "style=density"}, {"fern", "style=density"}} {
		corner := image.Pt(49850, 49400)
		if c[0] == "fern" {
			corner = image.Pt(54850, 25000)
		}
		part := image.Rect(0, 0, 300, 300).Add(corner)
		picture := must(r.DrawPart(t.Context(), load(t, c[0], "size=100000x100000 bare=true line-width=1 "+c[1]), part))
		if c[0] != "figure-4" && picture.Report().Points == 0 {
			t.Errorf("%v: the part is blank", c)
		}
		for _, check := range must(verify.Picture(t.Context(), picture)) {
			if !check.Passed() {
				t.Errorf("%v: %+v", c, check)
			}
		}
	}
}

// Half-covered black ink has alpha 1/2 on no background, and is halfway to any other.
func TestBackgroundsAndDepths(t *testing.T) {
	const line = "kind = \"affine\"\nmaps = [[0.5, 0, 0, 0, 0, 0], [0.5, 0, 0, 0, 0.5, 0]]"
	r := newRenderer(t)
	for flags, want := range map[string]color.NRGBA{
		"background=transparent": {0, 0, 0, 128}, "background=transparent bits=16": {0, 0, 0, 128},
		"background=#f0c080 bits=16": {120, 96, 64, 255}, "background=navy": {128, 128, 192, 255},
	} {
		path := filepath.Join(t.TempDir(), "a.png")
		must(r.Save(t.Context(), load(t, line, "bare=true size=8x8 window=0,1,-1,1 line-width=1 dpi=300 "+flags), path, render.Job{}))
		got := color.NRGBAModel.Convert(readPNG(path).At(4, 4)).(color.NRGBA)
		if math.Abs(float64(got.R)-float64(want.R))+math.Abs(float64(got.B)-float64(want.B))+math.Abs(float64(got.A)-float64(want.A)) > 12 {
			t.Errorf("%s: got %v, want %v", flags, got, want)
		}
		if said := tool(t, "pngcheck", "-v", path); !strings.Contains(said, "300 dpi") || strings.Contains(flags, "16") == (strings.Contains(said, " 24-bit") || strings.Contains(said, " 32-bit")) {
			t.Errorf("%s: %s", flags, said)
		}
	}
}

func TestExposureAndGammaStrengthenDensity(t *testing.T) {
	r, white := newRenderer(t), image.NewUniform(color.White)
	darkness := func(flags string) float64 {
		mean, _ := difference(draw(t, r, "fern", "style=density size=99x99 points=1e5 "+flags).Image(), white)
		return mean
	}
	if plain := darkness(""); darkness("exposure=2") <= plain || darkness("exposure=-2") >= plain || darkness("gamma=2") <= plain {
		t.Error("exposure or gamma does not act as it says")
	}
}

func TestOpenEXRToolsReadTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	r, s := newRenderer(t), load(t, "fern", "style=density size=90x120 bare=true points=1e6")
	must(r.Save(t.Context(), s, "a.exr", render.Job{Tile: 50}))
	// exrinfo 3.1.5 will not do: on some machines its exit status is random, even for OpenEXR's own files.
	if said := tool(t, "exrheader", "a.exr"); !strings.Contains(said, "dataWindow (type box2i): (0 0) - (89 119)") || !strings.Contains(said, "mass, 32-bit floating-point") {
		t.Error(said)
	}
	// OpenEXR's own library unpacks it. Each row is then a header of 20 bytes, and A, B, G, R and mass.
	tool(t, "exrmaketiled", "-z", "none", "-t", "90", "1", "a.exr", "plain.exr")
	file, want, mass := must(os.ReadFile("plain.exr")), must(r.Draw(t.Context(), s)), 0.0
	for i := range 90 * 120 {
		x, y := i%90, i/90
		at := func(channel int) float64 {
			b := file[len(file)-(119-y)*(20+5*360)-5*360+channel*360+4*x:]
			return float64(math.Float32frombits(uint32(b[0]) | uint32(b[1])<<8 | uint32(b[2])<<16 | uint32(b[3])<<24))
		}
		red, _, _, _ := want.Image().At(x, y).RGBA()
		mass += at(4)
		if math.Abs(at(3)-math.Pow((float64(red)/0xffff+0.055)/1.055, 2.4)) > 0.01 || math.Abs(at(4)-want.Value(x, y)) > 1e-8 || at(0) != 1 {
			t.Fatalf("pixel (%d, %d) has red %v and mass %v", x, y, at(3), at(4))
		}
	}
	if math.Abs(mass-1) > 1e-5 {
		t.Errorf("the mass is %v", mass)
	}
}

func TestVectorPagesShowThePictureAndKeepTextAsText(t *testing.T) {
	t.Chdir(t.TempDir())
	const title = `</text><script>a&b</script>")Tj\é`
	r := newRenderer(t)
	for source, isPath := range map[[2]string]bool{
		{"figure-5", "legend=true"}: true, {"figure-4", "depth=1"}: true, {"cantor", "background=black"}: true,
		{"figure-5", "depth=0 window=1/4-1e-100,1/4+1e-100,-1e-98,1e-98"}: true,
		{"fern", ""}: false, {"figure-6", "style=density colorbar=true"}: false,
	} {
		s := load(t, source[0], "size=480x360 line-width=2 y-label=y title="+title+" "+source[1])
		want := must(r.Draw(t.Context(), s)).Image()
		must(r.Save(t.Context(), s, "a.svg", render.Job{}))
		must(r.Save(t.Context(), s, "a.pdf", render.Job{}))
		tool(t, "rsvg-convert", "a.svg", "-o", "svg.png")
		tool(t, "pdftoppm", "-r", "96", "-png", "-singlefile", "a.pdf", "pdf")
		plot := must(r.Draw(t.Context(), s)).Plot()
		paper, _ := difference(want.(*image.RGBA).SubImage(plot), image.NewUniform(want.At(0, 0)))
		allowed := 0.35 * paper
		if !isPath {
			// Readers resample an image, which blurs it.
			allowed = 0.5 * paper
		}
		for _, name := range []string{"svg.png", "pdf.png"} {
			if mean, _ := difference(want.(*image.RGBA).SubImage(plot), readPNG(name)); mean > allowed || readPNG(name).Bounds() != want.Bounds() {
				t.Errorf("%v: %s differs by %v, and a blank page by %v", source, name, mean, paper)
			}
		}
		var texts, elements []string
		for decoder := xml.NewDecoder(bytes.NewReader(must(os.ReadFile("a.svg")))); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			}
			switch token := must(token, err).(type) {
			case xml.CharData:
				texts = append(texts, string(token))
			case xml.StartElement:
				elements = append(elements, token.Name.Local)
			}
		}
		if !slices.Contains(texts, title) || slices.Contains(elements, "script") || slices.Contains(elements, "image") == isPath ||
			!strings.Contains(tool(t, "pdftotext", "a.pdf", "-"), title) {
			t.Errorf("%v: the text or the kind of drawing is wrong", source)
		}
	}
}

// At p = 1/4 every point of every continuation is on x(2-x).
func TestATableOfPoints(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	report := must(newRenderer(t).Save(t.Context(), load(t, "figure-2", "set=p=1/4 points=2000"), path, render.Job{}))
	rows := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(path)))).ReadAll())
	if !slices.Equal(rows[0], []string{"x", "y", "address", "map"}) || len(rows) < 1900 || report.Plotted != uint64(len(rows)-1) {
		t.Fatalf("%d rows under %v", len(rows), rows[0])
	}
	for _, row := range rows[1:] {
		x, y := must(strconv.ParseFloat(row[0], 64)), must(strconv.ParseFloat(row[1], 64))
		if math.Abs(y-x*(2-x)) > 1e-3 || (row[2] == "") != (x >= 0 && x <= 2) {
			t.Fatalf("row %v", row)
		}
	}
}

// interrupted cancels once some of the work is done.
func interrupted(t *testing.T, job render.Job) (context.Context, render.Job) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	job.Progress = func(done float64) {
		if done > 0.6 {
			cancel()
		}
	}
	return ctx, job
}

func wantFault(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if _, placed := errors.AsType[*scene.Error](err); !placed || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want %q", err, part)
		}
	}
}

func TestResuming(t *testing.T) {
	t.Chdir(t.TempDir())
	r, s, job := newRenderer(t), load(t, "fern", "style=density size=200x200 points=1e6"), render.Job{Tile: 20, Resume: true}
	whole := must(r.Save(t.Context(), s, "whole.png", job))
	ctx, stopping := interrupted(t, job)
	if _, err := r.Save(ctx, s, "a.png", stopping); !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "`resume`") {
		t.Fatalf("got %v", err)
	}
	if _, err := os.Stat("a.png"); err == nil {
		t.Error("an unfinished picture appeared")
	}
	// A kill or a full disk leaves half a record.
	left := must(os.ReadFile("a.png.resume"))
	must(0, os.WriteFile("a.png.resume", left[:len(left)-9], 0o600))
	_, err := r.Save(t.Context(), load(t, "fern", "style=density size=200x200 points=1e6 seed=2"), "a.png", job)
	wantFault(t, err, "another scene or other flags")
	rest := must(r.Save(t.Context(), s, "a.png", job))
	if files := must(filepath.Glob("*")); !bytes.Equal(must(os.ReadFile("a.png")), must(os.ReadFile("whole.png"))) || len(files) != 2 ||
		rest.Plotted == 0 || rest.Plotted >= whole.Plotted {
		t.Errorf("the resumed run plotted %d of %d, and left %v", rest.Plotted, whole.Plotted, files)
	}
	must(0, os.WriteFile("a.png.resume", []byte("precious"), 0o600))
	_, err = r.Save(t.Context(), s, "a.png", render.Job{Tile: 20})
	wantFault(t, err, "not a part that frond wrote")
}

func TestShardsMergeAndFaultsAreNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	r, s := newRenderer(t), load(t, "fern", "style=density size=300x900 bare=true points=4e6")
	var plotted []uint64
	for i := 1; i <= 3; i++ {
		plotted = append(plotted, must(r.Save(t.Context(), s, fmt.Sprint(i), render.Job{Shard: i, Shards: 3, Tile: 32})).Plotted)
	}
	if slices.Max(plotted) > slices.Min(plotted)*5/4 {
		t.Errorf("the shards plotted %v", plotted)
	}
	for _, format := range []string{".png", ".npy", ".exr"} {
		must(0, render.Merge(t.Context(), []string{"3", "1", "2"}, "merged"+format))
		must(r.Save(t.Context(), s, "single"+format, render.Job{Tile: 32}))
		if format != ".exr" && !bytes.Equal(must(os.ReadFile("merged"+format)), must(os.ReadFile("single"+format))) {
			t.Errorf("the merged %s differs", format)
		}
	}
	must(r.Save(t.Context(), load(t, "koch", "size=64x64"), "other", render.Job{Shard: 2, Shards: 3}))
	file := must(os.ReadFile("3"))
	file[len(file)/2]++
	must(0, os.WriteFile("3", file, 0o600))
	wantFault(t, render.Merge(t.Context(), []string{"other", "1", "1", "3", "single.png", "gone"}, "no.png"),
		"other is foreign", "1 repeats shard 1/3", "3 (shard 3/3) is damaged", "shard 2/3 is missing", "single.png: this is not a part", "gone: no such file")
	if _, err := os.Stat("no.png"); err == nil {
		t.Error("a faulty merge wrote a file")
	}
}

func TestVersion1PartsStillMerge(t *testing.T) {
	folder := t.TempDir()
	must(0, render.Merge(t.Context(), []string{"testdata/picture-1-of-2.v1.part", "testdata/picture-2-of-2.v1.part"}, filepath.Join(folder, "a.png")))
	must(0, render.Merge(t.Context(), []string{"testdata/film.v1.part"}, filepath.Join(folder, "f%d.png")))
	for got, want := range map[string]string{"a.png": "testdata/picture.png", "f1.png": "testdata/picture.png"} {
		if _, most := difference(readPNG(want), readPNG(filepath.Join(folder, got))); most > 0 {
			t.Errorf("%s differs", got)
		}
	}
}

func TestFilms(t *testing.T) {
	t.Chdir(t.TempDir())
	r := newRenderer(t)
	s := load(t, "figure-2", "size=161x130 depth=0 to=p=0.7 to=depth=2 to=zoom=1e-3 frames=5 fps=25")
	must(r.Animate(t.Context(), s, "f.png", render.Job{}))
	middle := must(scene.Load("f-0003.png"))
	system, view, _ := middle.Resolve()
	width, _ := view.Window.X1.Float64()
	if system.Map(0).At(1, 1).RatString() != "1/2" || view.Depth != 1 || math.Abs(width-20*math.Sqrt(1000)) > 1e-4 {
		t.Errorf("the middle frame is\n%s", middle.TOML())
	}
	first, still := must(r.Draw(t.Context(), must(scene.Load("f-0001.png")))), must(r.Draw(t.Context(), middle))
	if _, most := difference(still.Image(), readPNG("f-0003.png")); most > 0 || first.Plot() != still.Plot() {
		t.Errorf("a frame is not its still, or the plot moves from %v to %v", first.Plot(), still.Plot())
	}

	must(r.Animate(t.Context(), s, "a.gif", render.Job{}))
	film := must(gif.DecodeAll(bytes.NewReader(must(os.ReadFile("a.gif")))))
	if mean, _ := difference(film.Image[2], still.Image()); len(film.Image) != 5 || film.Delay[0] != 4 || film.LoopCount != 0 || mean > 0.002 {
		t.Errorf("%d frames, a delay of %d, and a difference of %v", len(film.Image), film.Delay[0], mean)
	}
	for _, name := range []string{"-a:b.mp4", "a.webm"} {
		must(r.Animate(t.Context(), s, name, render.Job{}))
		if said := tool(t, "ffprobe", "-v", "error", "-count_frames", "-show_entries", "stream=width,r_frame_rate,nb_read_frames", "-of", "csv=p=0", "file:"+name); strings.TrimSpace(said) != "162,25/1,5" {
			t.Errorf("%s: %s", name, said)
		}
	}

	ctx, stopping := interrupted(t, render.Job{Shard: 2, Shards: 2})
	if _, err := r.Animate(ctx, s, "2", stopping); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	must(r.Animate(t.Context(), s, "2", render.Job{Shard: 2, Shards: 2, Resume: true}))
	must(r.Animate(t.Context(), s, "1", render.Job{Shard: 1, Shards: 2}))
	if must(0, render.Merge(t.Context(), []string{"1", "2"}, "b.gif")); !bytes.Equal(must(os.ReadFile("a.gif")), must(os.ReadFile("b.gif"))) {
		t.Error("the merged film differs")
	}
}

// The window moves by a ten-thousandth of its width a frame, so frames must differ far less
// than two samplings do. The stem, at x = 0, stays within one column.
func TestDensityDoesNotFlicker(t *testing.T) {
	t.Chdir(t.TempDir())
	s := load(t, "fern", "style=density bare=true size=100x100 points=2e5 window=-4.95,5.05,0,10 to=window=-4.945,5.055,0,10 frames=6")
	must(newRenderer(t).Animate(t.Context(), s, "%d.png", render.Job{}))
	noise, _ := difference(readPNG("1.png"), draw(t, newRenderer(t), "1.png", "seed=2").Image())
	for i := 1; i < 6; i++ {
		if mean, _ := difference(readPNG(fmt.Sprint(i, ".png")), readPNG(fmt.Sprint(i+1, ".png"))); mean > noise/2 {
			t.Errorf("frames %d and %d differ by %v, and two seeds by %v", i, i+1, mean, noise)
		}
	}
}
