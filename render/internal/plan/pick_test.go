package plan_test

import (
	"image"
	"testing"

	"github.com/frondlab/frond/render/internal/device"
)

// ranksNear lists the ranks of the ink within so many cells of one.
func ranksNear(keys []uint32, tile image.Rectangle, cell image.Point, reach int) map[uint32]bool {
	ranks := map[uint32]bool{}
	around := image.Rectangle{cell, cell.Add(image.Pt(1, 1))}.Inset(-reach).Intersect(tile).Sub(tile.Min)
	for y := around.Min.Y; y < around.Max.Y; y++ {
		for _, key := range keys[y*tile.Dx():][around.Min.X:around.Max.X] {
			if rank, _, _ := device.Unpack(key); key != device.Blank {
				ranks[rank] = true
			}
		}
	}
	return ranks
}

// Where the ink nearby is all of one copy, that is the one picked, and far from ink none is.
func TestPickingAgreesWithThePicture(t *testing.T) {
	const size, radius = 200, 2
	for _, c := range [][2]string{
		{"figure-5", "depth=2"}, {"fern", ""}, {"sierpinski", "depth=2"}, {"weierstrass", "depth=1"}, {"exp", ""},
		{"polynomial", ""}, {"local-set", ""}, {"local-hermite", ""}, {"super-random", ""}, {table(40), "scale=0.05"},
		{"sierpinski", "window=1/2-1e-100,1/2+1e-100,0,2e-100"},
	} {
		d := prepare(t, c[0], "size=200x200 "+c[1])
		acc, _ := splat(t, d, false)
		tile := wholeCanvas(d).Tile
		tried, wrong := 0, 0
		for i := 0; i < len(acc.Words); i += 7 {
			cell := image.Pt(i%tile.Dx(), i/tile.Dx()).Add(tile.Min)
			x, y := (float64(cell.X)+0.5)/device.CellsPerPixel, (float64(cell.Y)+0.5)/device.CellsPerPixel
			inked := acc.Words[i] != device.Blank
			if min(x, y, size-x, size-y) < 2*radius || !inked && i%101 != 0 {
				continue
			}
			ranks := ranksNear(acc.Words, tile, cell, (radius+2)*device.CellsPerPixel)
			picked, ok := d.Plan.Pick(x, y, radius)
			if len(ranks) == 0 && ok {
				t.Errorf("%.20s %s: a copy was picked at (%v, %v), far from any ink", c[0], c[1], x, y)
			}
			if rank, _, _ := device.Unpack(acc.Words[i]); inked && len(ranks) == 1 {
				tried++
				if !ok || picked != d.Plan.Copies[rank] {
					wrong++
				}
			}
		}
		if tried < 10 || wrong > 0 {
			t.Errorf("%.20s %s: %d of %d picks are wrong", c[0], c[1], wrong, tried)
		}
	}
}
