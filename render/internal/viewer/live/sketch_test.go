package live

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/scene"
)

var white = color.RGBA{255, 255, 255, 255}

// open reads a scene of the gallery, as a small bare picture. Flags are keys and values in turn.
func open(t *testing.T, name string, flags ...string) *scene.Scene {
	t.Helper()
	settings := [][2]string{{"size", "96x64"}, {"bare", "true"}}
	for pair := range slices.Chunk(flags, 2) {
		settings = append(settings, [2]string(pair))
	}
	s, err := scene.Open(name, settings)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func prepare(t *testing.T, s *scene.Scene) *engine.Drawing {
	t.Helper()
	d, err := engine.Prepare(t.Context(), s, 2)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// sketchOf paints marks of one rank, at nodes that are measured from the plot's corner.
func sketchOf(d *engine.Drawing, rank uint32, nodes ...image.Point) *image.RGBA {
	canvas := d.Canvas(image.Rectangle{Max: d.Plot.Size()})
	keys := slices.Repeat([]uint32{device.Blank}, canvas.Words())
	for _, node := range nodes {
		cell := node.Sub(canvas.Bounds().Min).Div(device.NodesPerCell)
		keys[cell.Y*canvas.Tile.Dx()+cell.X] = device.Key(rank, int32(node.X), int32(node.Y))
	}
	raster := paint.Raster{Paper: white}
	sketch(&raster, d, keys)
	return raster.Image().(*image.RGBA)
}

// weigh returns how many pixels' worth of black a picture has, and the centre of that.
func weigh(picture *image.RGBA) (ink, x, y float64) {
	for row := range picture.Rect.Dy() {
		for column := range picture.Rect.Dx() {
			dark := 1 - float64(picture.RGBAAt(column, row).G)/255
			ink, x, y = ink+dark, x+dark*(float64(column)+0.5), y+dark*(float64(row)+0.5)
		}
	}
	return ink, x / ink, y / ink
}

func TestASketchedMarkLiesWithinItsCellWhereItsKeySays(t *testing.T) {
	d := prepare(t, open(t, "takagi", "line-width", "1"))
	d.Colours = []uint32{0}
	nodes := d.Plot.Size().Mul(device.NodesPerPixel)
	rapid.Check(t, func(t *rapid.T) {
		node := image.Pt(rapid.IntRange(4, nodes.X-5).Draw(t, "x"), rapid.IntRange(4, nodes.Y-5).Draw(t, "y"))
		_, x, y := weigh(sketchOf(d, 0, node))
		wantX, wantY := float64(node.X)/device.NodesPerCell, float64(node.Y)/device.NodesPerCell
		// The cell's own centre may be half a cell off.
		if !(math.Abs(x-wantX) < 0.2 && math.Abs(y-wantY) < 0.2) {
			t.Fatalf("the ink is centred on (%.2f, %.2f), want (%.2f, %.2f)", x, y, wantX, wantY)
		}
	})
}

// A draft at half size has a cell for each pixel of the plot, so a line keeps about its width.
func TestASketchedLineHasItsWidthAtAnyHeightAndReachesBothEdges(t *testing.T) {
	for text, width := range map[string]float64{"0.5": 0.5, "1": 1, "1.5": 1.5} {
		d := prepare(t, open(t, "takagi", "line-width", text))
		d.Colours = []uint32{0}
		cells := d.Plot.Dx() * device.CellsPerPixel
		for height := 40; height < 44; height++ {
			var nodes []image.Point
			for cell := range cells {
				nodes = append(nodes, image.Pt(cell*device.NodesPerCell+2, height))
			}
			ink, middle, _ := weigh(sketchOf(d, 0, nodes...))
			if got := ink / float64(cells); math.Abs(got-width) > 0.25 || math.Abs(middle-float64(cells)/2) > 0.01 {
				t.Errorf("a line %v wide at node %d is %.2f wide, and centred on %.2f of %d", width, height, got, middle, cells)
			}
		}
	}
}

func TestASketchTakesTheColourOfTheRankOrOfTheRow(t *testing.T) {
	d := prepare(t, open(t, "takagi", "line-width", "1"))
	d.Colours = []uint32{0, 0x2080c0}
	middleOfCell := image.Pt(10*device.NodesPerCell+2, 14*device.NodesPerCell+2)
	if got, want := sketchOf(d, 1, middleOfCell).RGBAAt(10, 14), (color.RGBA{0x20, 0x80, 0xc0, 255}); got != want {
		t.Errorf("by rank: got %v, want %v", got, want)
	}
	d.Sheet.RowColours = make([]uint32, d.Plot.Dy())
	d.Sheet.RowColours[7] = 0xc04010
	if got, want := sketchOf(d, 1, middleOfCell).RGBAAt(10, 14), (color.RGBA{0xc0, 0x40, 0x10, 255}); got != want {
		t.Errorf("by row: got %v, want %v", got, want)
	}
}

func TestASketchInSpaceFadesWithDepth(t *testing.T) {
	d := prepare(t, open(t, "tetrahedron"))
	d.Colours = make([]uint32, device.Shades)
	near, _, _ := weigh(sketchOf(d, 1000<<device.ShadeBits, image.Pt(42, 42)))
	far, _, _ := weigh(sketchOf(d, 60000<<device.ShadeBits, image.Pt(42, 42)))
	if far <= 0 || far > 0.7*near {
		t.Errorf("a near mark has %.2f of ink, and a far one %.2f", near, far)
	}
}
