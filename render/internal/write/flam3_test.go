package write

import (
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/frondlab/frond/render/internal/read/foreign"
)

// linearTone makes a pixel's light proportional to its count. flam3's tone is
// brightness·log(1 + k·count), with k inversely proportional to the window's area, so it
// is linear where that area is large. The tests' windows are thousands of units wide.
const linearTone = `quality="300" gamma="1" vibrancy="0" estimator_radius="0" filter="0" supersample="1" brightness="30000"`

// twisted uses everything whose sign or order could be mistaken.
const twisted = `<flame name="twisted" size="48 32" center="90 -60" scale="0.02" zoom="0.5" rotate="25" ` + linearTone + `>
<xform weight="6" color="0" color_speed="0.7" linear="0.8" coefs="0.7 0.2 -0.3 0.6 300 50" post="0.9 -0.3 0.1 1 -40 80" chaos="0.2 1 3 0.5 2 0 1"/>
<xform weight="4" color="1" symmetry="0.2" linear="1" coefs="0.3 -0.4 0.5 0.4 -250 200" opacity="0.7" chaos="2 1 0.3 0 0 3"/>
<xform weight="3" color="0.6" linear="1" coefs="-0.6 0.1 0 0.5 100 -350"/>
<symmetry kind="-5"/>
<finalxform color="0.2" color_speed="0.3" linear="1.1" coefs="1 0.2 -0.1 0.7 60 -30" post="1 0 0.3 1 20 0"/>
<color index="0" rgb="255 0 40"/><color index="128" rgb="0 255 0"/><color index="255" rgb="30 0 255"/>
</flame>`

// flam3 returns the red, green and blue of each pixel that flam3-render draws, as shares of all.
func flam3(t *testing.T, source string) (light []float64) {
	if _, err := exec.LookPath("flam3-render"); err != nil {
		t.Skip("flam3-render is not installed")
	}
	folder := t.TempDir()
	cmd := exec.CommandContext(t.Context(), "flam3-render")
	cmd.Dir, cmd.Stdin, cmd.Env = folder, strings.NewReader(source), []string{"out=out.png", "nthreads=1", "isaac_seed=1", "bpc=16", "verbose=0"}
	if out, err := cmd.CombinedOutput(); err != nil || strings.Contains(strings.ToLower(string(out)), "warning") {
		t.Fatalf("flam3-render: %v\n%s", err, out)
	}
	data, err := os.ReadFile(filepath.Join(folder, "out.png"))
	var picture image.Image
	if err == nil {
		picture, err = png.Decode(strings.NewReader(string(data)))
	}
	if err != nil {
		t.Fatal(err)
	}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			r, g, b, _ := picture.At(x, y).RGBA()
			light = append(light, float64(r), float64(g), float64(b))
		}
	}
	if peak := floats.Max(light); peak < 2000 || peak > 60000 {
		t.Fatalf("the brightest pixel is %g of 65535, too dim or too near clipping to compare", peak)
	}
	floats.Scale(1/floats.Sum(light), light)
	return light
}

// play runs the chaos game, plots through a map, and returns shares as flam3 does.
func play(e Maps, plot []float64) []float64 {
	apply := func(m []float64, x, y float64) (float64, float64) {
		return m[0]*x + m[1]*y + m[4], m[2]*x + m[3]*y + m[5]
	}
	random := rand.New(rand.NewPCG(1, 2))
	light, sums := make([]float64, 3*e.Width*e.Height), make([][]float64, len(e.Maps))
	for i := range sums {
		sums[i] = floats.MulTo(make([]float64, len(e.Maps)), e.Weights, e.Chaos[i])
		floats.CumSum(sums[i], sums[i])
	}
	var x, y, c float64
	for step, i := 0, 0; step < 1_500_000; step++ {
		row := sums[i]
		u := random.Float64() * row[len(row)-1]
		for i = 0; row[i] <= u; {
			i++
		}
		x, y = apply(e.Maps[i], x, y)
		c += e.Colours[i][1] * (e.Colours[i][0] - c)
		px, py := apply(plot, x, y)
		across, down := (px-e.Window[0])/(e.Window[1]-e.Window[0]), (e.Window[3]-py)/(e.Window[3]-e.Window[2])
		if min(across, down) < 0 || max(across, down) >= 1 {
			continue
		}
		pixel := int(down*float64(e.Height))*e.Width + int(across*float64(e.Width))
		for k := range 3 {
			light[3*pixel+k] += e.Opacity[i] * float64(e.Gradient[min(int(c*256), 255)]>>(16-8*k)&255)
		}
	}
	floats.Scale(1/floats.Sum(light), light)
	return light
}

func export(s *foreign.System) Maps {
	e := Maps{Weights: values(s.Weights), Opacity: values(s.Opacity), Gradient: s.Gradient,
		Window: [4]float64(values(s.Window)), Width: s.Width, Height: s.Height}
	for i := range s.Maps {
		e.Maps, e.Chaos = append(e.Maps, values(s.Maps[i])), append(e.Chaos, values(s.Chaos[i]))
		e.Colours = append(e.Colours, [2]float64(values(s.Colours[i][:])))
	}
	return e
}

// tolerance is for the share of the light that is in the wrong pixel or channel.
const tolerance = 0.025

func misplaced(a, b []float64) float64 { return floats.Distance(a, b, 1) / 2 }

func TestDensityAgreesWithFlam3(t *testing.T) {
	want := flam3(t, twisted)
	distance := func(source string) float64 {
		s := must(foreign.ReadFlame(source, ""))
		return misplaced(play(export(s), values(s.Transform)), want)
	}
	if d := distance(twisted); d > tolerance || math.IsNaN(d) {
		t.Errorf("%.3f of the light is misplaced", d)
	}
	// The comparison must be sharp enough to notice a mistaken convention.
	for _, mistake := range [][2]string{
		{`rotate="25"`, `rotate="-25"`}, {`zoom="0.5"`, `zoom="0.4"`}, {`90 -60`, `90 -40`}, {`kind="-5"`, `kind="5"`},
		{`0.5 2 0 1"`, `0.5 0 2 1"`}, {`opacity="0.7"`, `opacity="0.9"`}, {`color_speed="0.3"`, `color_speed="0"`}, {`0.9 -0.3 0.1 1`, `0.9 0.1 -0.3 1`},
	} {
		if d := distance(strings.Replace(twisted, mistake[0], mistake[1], 1)); d < tolerance {
			t.Errorf("with %s, only %.3f of the light is misplaced", mistake[1], d)
		}
	}
}

func TestFlam3DrawsAnExport(t *testing.T) {
	e := export(must(foreign.ReadFlame(twisted, "")))
	e.Name, e.Window = `<a & "b">`, [4]float64{-700, 900, -900, 700}
	source := strings.Replace(must(written(t, writeFlame, e)), flameTone, linearTone, 1)
	if d := misplaced(play(e, []float64{1, 0, 0, 1, 0, 0}), flam3(t, source)); d > tolerance || math.IsNaN(d) {
		t.Errorf("%.3f of the light is misplaced", d)
	}
}
