package render_test

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"image"
	"image/color"
	"strconv"
	"testing"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/frame"
)

// A mask is the pixels that have any ink.
type mask map[image.Point]bool

func maskOf(picture image.Image) mask {
	m, box := mask{}, picture.Bounds()
	for i := range box.Dx() * box.Dy() {
		p := image.Pt(i%box.Dx(), i/box.Dx())
		if color.GrayModel.Convert(picture.At(p.X, p.Y)).(color.Gray).Y < 245 {
			m[p] = true
		}
	}
	return m
}

// beyond is the share of the mask that is not in the other, nor next to it.
func (m mask) beyond(other mask) float64 {
	count := 0
	for p := range m {
		near := false
		for i := range 9 {
			near = near || other[p.Add(image.Pt(i%3-1, i/3-1))]
		}
		if !near {
			count++
		}
	}
	return float64(count) / float64(len(m))
}

func (m mask) mustMatch(t *testing.T, what string, picture mask, missing float64) {
	t.Helper()
	if stray, lacking := m.beyond(picture), picture.beyond(m); !(stray < 0.002 && lacking < missing) {
		t.Errorf("%.2g of the %s is off the picture's ink, and %.2g of that ink is not in it", stray, what, lacking)
	}
}

func TestPathsOfEveryKindOfCurveLieOnItsInk(t *testing.T) {
	for _, c := range []subject{
		{"continuations", "figure-5", "depth=2"},
		{"formulas", "weierstrass", "depth=1"},
		{"super", "super-figure-1", "legend=false"},
		{"polynomial", "polynomial", ""},
		{"table", zigzag(40), "scale=0.05"},
	} {
		t.Run(c.name, func(t *testing.T) {
			flags := "bare=true size=240x180 line-width=2 " + c.flags
			want := maskOf(draw(t, newRenderer(t), c.source, flags).Image())
			svg, file := save(t, load(t, c.source, flags), "a.svg")
			if bytes.Contains(file, []byte("<image")) {
				t.Error("the page holds an image in place of paths")
			}
			tool(t, "rsvg-convert", svg, "-o", svg+".png")
			maskOf(readPNG(svg+".png")).mustMatch(t, "SVG", want, 0.002)
			pdf, _ := save(t, load(t, c.source, flags), "a.pdf")
			tool(t, "pdftoppm", "-r", "96", "-png", "-singlefile", pdf, pdf)
			maskOf(readPNG(pdf+".png")).mustMatch(t, "PDF", want, 0.002)
		})
	}
}

func pointsOfCSV(file []byte) (points [][2]float64) {
	for _, row := range must(csv.NewReader(bytes.NewReader(file)).ReadAll())[1:] {
		points = append(points, [2]float64{must(strconv.ParseFloat(row[0], 64)), must(strconv.ParseFloat(row[1], 64))})
	}
	return points
}

func pointsOfPLY(file []byte) (points [][2]float64) {
	_, body, _ := bytes.Cut(file, []byte("end_header\n"))
	var vertex struct {
		Place  [3]float64
		Colour [3]uint8
	}
	for reader := bytes.NewReader(body); binary.Read(reader, binary.LittleEndian, &vertex) == nil; {
		points = append(points, [2]float64(vertex.Place[:2]))
	}
	return points
}

func TestPointsOfEveryKindLieOnItsInk(t *testing.T) {
	const size = 64
	for _, c := range everyKind() {
		d := must(engine.Prepare(t.Context(), load(t, c.source, "bare=true size=64x64 "+c.flags), 1))
		if d.Plan.Unbounded() {
			continue // its ink is only a sample
		}
		t.Run(c.name, func(t *testing.T) {
			flags := "bare=true size=64x64 line-width=1 " + c.flags
			if d.Subject.Space() {
				// A file has the scene's coordinates, so those are what is shown.
				flags = "bare=true size=64x64 line-width=1 axes=x,y"
			}
			window := must(engine.Prepare(t.Context(), load(t, c.source, flags), 1)).View.Window
			flags += " window=" + frame.WindowText(window)
			var edges [4]float64
			for i, edge := range frame.Edges(window) {
				edges[i], _ = edge.Float64()
			}
			want := inkOf(draw(t, newRenderer(t), c.source, flags))
			for name, read := range map[string]func([]byte) [][2]float64{"a.csv": pointsOfCSV, "a.ply": pointsOfPLY} {
				_, file := save(t, load(t, c.source, flags+" points=2e4"), name)
				got := mask{}
				for _, p := range read(file) {
					got[image.Pt(int(size*(p[0]-edges[0])/(edges[1]-edges[0])), int(size*(edges[3]-p[1])/(edges[3]-edges[2])))] = true
				}
				// Points go by mass, so they miss light parts, such as the spikes of a table.
				got.mustMatch(t, name, want, 0.25)
			}
		})
	}
}

func inkOf(p *render.Picture) mask {
	m, size := mask{}, p.Plot().Size()
	for i := range size.X * size.Y {
		if p.Value(i%size.X, i/size.X) > 0 {
			m[image.Pt(i%size.X, i/size.X)] = true
		}
	}
	return m
}
