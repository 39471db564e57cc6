package render_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/gif"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/internal/read/foreign"
	"github.com/frondlab/frond/render/internal/read/text"
	"github.com/frondlab/frond/render/scene"
)

func isPlane(t *testing.T, name string) bool {
	subject, _, err := frame.Open(load(t, name, ""))
	if err != nil {
		t.Fatal(err)
	}
	return len(subject) == 1 && subject[0].Plane() != nil
}

// inkOff is the summed difference of two pictures' levels, as a share of their ink.
func inkOff(a, b image.Image) float64 {
	var off, ink float64
	p, q := a.(*image.RGBA).Pix, b.(*image.RGBA).Pix
	for i := range p {
		off, ink = off+math.Abs(float64(p[i])-float64(q[i])), ink+math.Abs(float64(p[i])-float64(p[i%4]))
	}
	return off / ink
}

// With so few points, other choices would give quite another picture.
func TestBackEndsPlayTheSameOrbitsOfOtherKinds(t *testing.T) {
	r := newRenderer(t)
	for _, name := range strings.Fields("exp super-figure-1 super-random pcf-figure-4 snowflake") {
		for _, style := range []string{"points=3000", "style=density points=3000"} {
			style = "size=200x150 bare=true " + style
			want := draw(t, r, name, style+" backend=cpu").Image()
			for _, backend := range []string{"compute", "vertex"} {
				if off := inkOff(draw(t, r, name, style+" backend="+backend).Image(), want); !(off < 0.005) {
					t.Errorf("%s %s on %s differs by %.2g", name, style, backend, off)
				}
			}
		}
	}
	// So many points of their own colours take another stage.
	flags := "axes=x,y,z size=200x200 bare=true style=density points=2^22 "
	if off := inkOff(draw(t, r, "pcf-figure-3", flags+"backend=compute").Image(), draw(t, r, "pcf-figure-3", flags+"backend=cpu").Image()); !(off < 0.005) {
		t.Errorf("the colours differ by %.2g", off)
	}
}

func TestTilesAndShardsDoNotChangeOtherKinds(t *testing.T) {
	r, folder := newRenderer(t), t.TempDir()
	for _, c := range [][2]string{{"pcf-figure-4", "perspective=30"}, {"super-figure-1", ""}, {"tetrahedron", "style=density color=value points=1e5"}} {
		s, path := load(t, c[0], "size=300x260 "+c[1]), filepath.Join(folder, "merged.png")
		var parts []string
		for i := range 2 {
			parts = append(parts, filepath.Join(folder, fmt.Sprint(i)))
			if _, err := r.Save(t.Context(), s, parts[i], render.Job{Tile: 70, Shard: i + 1, Shards: 2}); err != nil {
				t.Fatal(err)
			}
		}
		if err := render.Merge(t.Context(), parts, path); err != nil {
			t.Fatal(err)
		}
		// The file's own scene draws it again, whole.
		want := draw(t, r, path, "").Image()
		file, _ := os.ReadFile(path)
		if got, _, err := image.Decode(bytes.NewReader(file)); err != nil || inkOff(got, want) != 0 {
			t.Errorf("%s differs in tiles: %v", c[0], err)
		}
	}
}

// cube has a map for each eighth of the unit cube. Maps 1 to 4 have x below 1/2.
func cube() string {
	var rows []string
	for n := range 8 {
		rows = append(rows, fmt.Sprintf("[0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5, %v, %v, %v]", float64(n/4)/2, float64(n/2%2)/2, float64(n%2)/2))
	}
	return "kind = 'affine'\nmaps = [" + strings.Join(rows, ",") + "]"
}

func TestWhatIsNearerHidesWhatIsFurther(t *testing.T) {
	r := newRenderer(t)
	// The default colours of maps 8 and 2 are brown and green.
	for azimuth, want := range map[int]uint32{0: 0x7a5224, 180: 0x1c8f3a} {
		for _, backend := range []string{"cpu", "compute", "vertex"} {
			p := draw(t, r, cube(), fmt.Sprintf("camera=%d,0 bare=true size=40x40 window=-1,1,-1,1 backend=%s", azimuth, backend))
			got := p.Image().(*image.RGBA).RGBAAt(25, 15)
			for i, level := range []uint8{got.R, got.G, got.B} {
				if math.Abs(float64(level)-float64(want>>(16-8*i)&255)) > 24 {
					t.Errorf("from %d° on %s the colour is %v, want %06x", azimuth, backend, got, want)
				}
			}
		}
	}
}

// The box is 8% larger than the cube, and has radius 1. So the near face is h = 1/(1.08·√3) from the
// middle and has half side h, which a camera at distance 1/sin 30° magnifies by 1/(1 - h/2).
func TestPerspective(t *testing.T) {
	h := 1 / (1.08 * math.Sqrt(3))
	for angle, want := range map[int]float64{0: h, 60: h / (1 - h/2)} {
		p := draw(t, newRenderer(t), cube(), fmt.Sprintf("camera=0,0 perspective=%d bare=true size=100x100 window=-1,1,-1,1 line-width=1", angle))
		width := -1.0 // the pen's
		for x := range 100 {
			width += p.Value(x, 50)
		}
		if math.Abs(width-100*want) > 1 {
			t.Errorf("at %d° the face is %.1f pixels wide, want %.1f", angle, width, 100*want)
		}
	}
}

// At depth 3 the tetrahedron's continuations span 15 in x, 15·√3/2 in y and 15·√6/3 in z. Their box
// has 8% of 15 more each way, and its diagonal is the window's width.
func TestTheBoxHoldsAllContinuationsInSpace(t *testing.T) {
	p := draw(t, newRenderer(t), "tetrahedron", "depth=3 camera=-90,0 perspective=0 bare=true size=100x100 window=-1,1,-1,1 line-width=1")
	left, right := 100, 0
	for i := range 100 * 100 {
		if p.Value(i%100, i/100) > 0 {
			left, right = min(left, i%100), max(right, i%100)
		}
	}
	want := 100 / math.Sqrt(1.08*1.08+math.Pow(math.Sqrt(3)/2+0.08, 2)+math.Pow(math.Sqrt(6)/3+0.08, 2))
	if width := float64(right - left); math.Abs(width-want) > 2 {
		t.Errorf("the continuations are %v pixels wide, want %.1f", width, want)
	}
}

func TestJumpsAreDrawnAsJumps(t *testing.T) {
	// The function leaps from 1/3 to 1/2 at x = 1/2.
	p := draw(t, newRenderer(t), "pcf-figure-2", "bare=true size=120x120 window=0,1,0,1")
	for y := range 120 {
		ink := p.Value(59, y)+p.Value(60, y) > 0
		if y > 62 && y < 78 && ink || (y == 59 || y == 80) && !ink {
			t.Errorf("row %d has ink: %v", y, ink)
		}
	}
}

// Formulas are drawn in float64. Maps that are matrices have no such limit: see zoom_test.go.
func TestPrecisionIsRefusedBeforeItShows(t *testing.T) {
	for _, c := range [][3]string{
		{"weierstrass", "window=0.25,0.25+1e-15,0.9,1.1", "--window: formulas are drawn in float64, whose digits run out"},
		{"exp", "depth=60", "--depth: "},
	} {
		if _, err := newRenderer(t).Draw(t.Context(), load(t, c[0], "size=200x200 "+c[1])); !strings.HasPrefix(fmt.Sprint(err), c[2]) {
			t.Errorf("%s %s: %v", c[0], c[1], err)
		}
	}
}

// Undoing a map squares y, so a long word magnifies rounding. Every continuation is still e^x.
func TestLongWordsOfFormulasStayOnTheirCurve(t *testing.T) {
	p := draw(t, newRenderer(t), "exp", "depth=30 bare=true size=100x100 line-width=1 window=-2,3,0,20")
	for x := range 100 {
		value := math.Exp(-2 + (float64(x)+0.5)/20)
		row, slope := 100-5*value, value/4
		if row > 0 && p.Value(x, int(row)) == 0 {
			t.Fatalf("column %d has no ink on the curve", x)
		}
		for y := range 100 {
			if p.Value(x, y) > 0 && math.Abs(float64(y)+0.5-row)/math.Hypot(1, slope) > 1.5 {
				t.Fatalf("ink at pixel (%d, %d)", x, y)
			}
		}
	}
}

func save(t *testing.T, s *scene.Scene, name string) (path string, file []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	_, err := newRenderer(t).Save(t.Context(), s, path, render.Job{})
	if err == nil {
		file, err = os.ReadFile(path)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path, file
}

func TestPLYHoldsPointsOfTheSet(t *testing.T) {
	// The graph of the cubic and its derivative is (x, p, p′).
	_, file := save(t, load(t, "polynomial", "axes=1,2,3 depth=1 points=500"), "p.ply")
	header, body, _ := bytes.Cut(file, []byte("end_header\n"))
	points := make([]struct {
		X, Y, Z float64
		Colour  [3]uint8
	}, len(body)/27)
	if err := binary.Read(bytes.NewReader(body), binary.LittleEndian, points); err != nil || len(points) < 400 || !bytes.Contains(header, fmt.Appendf(nil, "vertex %d\n", len(points))) {
		t.Fatalf("%s has %d points: %v", header, len(points), err)
	}
	for _, p := range points {
		if x := p.X; math.Abs(p.Y-(1-2*x+3*x*x+x*x*x))+math.Abs(p.Z-(-2+6*x+3*x*x)) > 1e-9 {
			t.Fatalf("%v is not on the graph", p)
		}
	}
}

func TestFunctionsOfOtherKindsArePathsInSVG(t *testing.T) {
	for name, image := range map[string]bool{"exp": false, "derivative": false, "figure-8": false, "local-hermite": true, "tetrahedron": true} {
		if _, file := save(t, load(t, name, "size=300x300"), "p.svg"); bytes.Contains(file, []byte("<image")) != image {
			t.Errorf("%s: an image is expected: %v", name, image)
		}
	}
}

func TestATurntableComesRound(t *testing.T) {
	path := filepath.Join(t.TempDir(), "turn.gif")
	s := load(t, "tetrahedron", "size=130x130 frames=4")
	if _, err := newRenderer(t).Animate(t.Context(), s, path, render.Job{}); err != nil {
		t.Fatal(err)
	}
	file, _ := os.ReadFile(path)
	frames, err := gif.DecodeAll(bytes.NewReader(file))
	film, other := s.Film()
	if err != nil || other != nil || len(frames.Image) != 4 {
		t.Fatal(err, other)
	}
	last, _ := film.Frame(3)
	if _, view, err := last.Build(0); err != nil || view.Camera.Azimuth != -75+270 {
		t.Errorf("the last frame is at %v: %v", view.Camera, err)
	}
}

const testFlame = `<flame size="48 32" center="0.2 -0.1" scale="9" rotate="20" quality="6000" gamma="1" brightness="1" vibrancy="1" filter="0" supersample="1" estimator_radius="0" background="0 0 0">
<xform weight="1" color="0" linear="1" coefs="0.5 0.1 -0.1 0.5 0.8 0" chaos="1 0.2 2"/>
<xform weight="2" color="1" linear="0.9" coefs="0.5 0 0 0.6 -0.7 0.3" post="0.9 0.3 -0.3 0.9 0 0.2"/>
<xform weight="1" color="0.5" linear="1" coefs="0.4 0 0.2 0.4 0 -0.9"/>
<finalxform color="0" symmetry="1" linear="1" coefs="1.2 0 0.2 1 0 0"/>
<palette count="256" format="RGB">%s</palette></flame>`

// flam3 paints a pixel k1·log(1 + k2·count), which in white and with gamma 1 can be undone. k2 is
// fitted by the total mass.
func TestAFlamesDensityAgreesWithFlam3(t *testing.T) {
	original := filepath.Join(t.TempDir(), "test.flame")
	if err := os.WriteFile(original, fmt.Appendf(nil, testFlame, strings.Repeat("FFFFFF", 256)), 0o600); err != nil {
		t.Fatal(err)
	}
	ours := draw(t, newRenderer(t), original, "")
	exported, file := save(t, load(t, original, ""), "ours.flame")
	// Only the tone is changed in what frond wrote.
	file = regexp.MustCompile(` (quality|gamma|brightness|vibrancy|filter|supersample|estimator_radius)="[^"]*"`).ReplaceAll(file, nil)
	tone := testFlame[strings.Index(testFlame, " quality"):strings.Index(testFlame, " background")]
	if err := os.WriteFile(exported, bytes.Replace(file, []byte("<flame "), []byte("<flame"+tone+" "), 1), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{original, exported} {
		cmd := exec.CommandContext(t.Context(), "flam3-render")
		cmd.Env = append(os.Environ(), "in="+path, "out="+path+".png", "bpc=16", "nthreads=1", "seed=1", "isaac_seed=frond")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("flam3-render (Debian's flam3-utils): %v\n%s", err, out)
		}
		file, _ := os.ReadFile(path + ".png")
		theirs, _, err := image.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		const k1 = 268.0 / 256
		var mass [48 * 32][2]float64
		var sums [2]float64
		for i := range mass {
			level, _, _, _ := theirs.At(i%48, i/48).RGBA()
			if level < 0xff00 {
				mass[i] = [2]float64{ours.Value(i%48, i/48), math.Expm1(float64(level) / 0xffff / k1)}
				sums = [2]float64{sums[0] + mass[i][0], sums[1] + mass[i][1]}
			}
		}
		misplaced := 0.0
		for _, m := range mass {
			misplaced += math.Abs(m[0]/sums[0]-m[1]/sums[1]) / 2
		}
		if t.Logf("%.2g of the mass is misplaced, of %.2g compared", misplaced, sums[0]); !(misplaced < 0.02) || sums[0] < 0.5 {
			t.Errorf("%s does not agree", filepath.Base(path))
		}
	}
}

func TestEverySampleDrawsOrNamesItsVariation(t *testing.T) {
	if os.Getenv("FROND_SAMPLES") == "" {
		t.Skip("FROND_SAMPLES is not set")
	}
	r, drawn := newRenderer(t), 0
	files, _ := filepath.Glob(filepath.Join(os.Getenv("FROND_SAMPLES"), "*.*"))
	for _, path := range files {
		source, _ := os.ReadFile(path)
		flame := filepath.Ext(path) == ".flame"
		if !flame && filepath.Ext(path) != ".ifs" {
			continue
		}
		decoded, _ := text.Decode(source)
		for n := range foreign.Entries(decoded, flame) {
			s, err := scene.Open(path, [][2]string{{"entry", fmt.Sprint(n + 1)}, {"size", "64x64"}, {"points", "1e5"}})
			if err != nil && flame && strings.Contains(err.Error(), "variation") {
				continue
			}
			var p *render.Picture
			if err == nil {
				p, err = r.Draw(t.Context(), s)
			}
			if drawn++; err != nil || p.Report().Points == 0 {
				t.Errorf("%s, entry %d: %v", path, n+1, err)
			}
		}
	}
	if drawn < 30 {
		t.Errorf("only %d entries were drawn", drawn)
	}
}
