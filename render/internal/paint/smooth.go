package paint

import (
	"image"
	"math"
)

// Smooth is Tone.Apply with each pixel's points spread over a disc first: of the
// radius for a lone point, and narrowing as the square root of the count. The sheet must
// reach that radius beyond the box, or to the plot's edge. Its Values stay as counted.
func (t *Tone) Smooth(sheet *Sheet, box image.Rectangle, radius float64) {
	s := newSmoothing(box, radius)
	eachBand(box.Dy(), func(top, bottom int) {
		s.gather(sheet, image.Rect(box.Min.X, box.Min.Y+top, box.Max.X, box.Min.Y+bottom))
	})
	// Painting overwrites the colours that are gathered, so it waits for every band.
	eachBand(box.Dy(), func(top, bottom int) {
		for y := box.Min.Y + top; y < box.Min.Y+bottom; y++ {
			for x := box.Min.X; x < box.Max.X; x++ {
				sum := s.at(x, y)
				if sum.points > 0 {
					out := sheet.At(x, y)
					out[0] = uint8(sum.red/sum.points + 0.5)
					out[1] = uint8(sum.green/sum.points + 0.5)
					out[2] = uint8(sum.blue/sum.points + 0.5)
					t.paint(sheet, out, sum.points, y)
				}
			}
		}
	})
}

// A smoothing holds the points that have been spread onto each pixel of a box.
type smoothing struct {
	box  image.Rectangle
	sums []pointSum
	// discs has one for each count that is small enough to spread, and none of them goes beyond reach.
	discs [][]weight
	reach int
}

// A pointSum is some points, and the sums of their colours.
type pointSum struct{ red, green, blue, points float32 }

// A weight is the share of a pixel's points that go to the one at an offset from it.
type weight struct {
	offset image.Point
	share  float32
}

func newSmoothing(box image.Rectangle, radius float64) *smoothing {
	s := &smoothing{
		box:   box,
		sums:  make([]pointSum, box.Dx()*box.Dy()),
		discs: make([][]weight, int(radius*radius)+1),
		reach: int(math.Ceil(radius)),
	}
	for count := 1; count < len(s.discs); count++ {
		s.discs[count] = discOf(radius / math.Sqrt(float64(count)))
	}
	return s
}

func (s *smoothing) at(x, y int) *pointSum {
	return &s.sums[(y-s.box.Min.Y)*s.box.Dx()+x-s.box.Min.X]
}

// gather sums all that falls in a band. Each sum is made in the order of its sources, so it does
// not depend on the tile.
func (s *smoothing) gather(sheet *Sheet, band image.Rectangle) {
	unspread := []weight{{share: 1}}
	sources := band.Inset(-s.reach).Intersect(sheet.Rect)
	for y := sources.Min.Y; y < sources.Max.Y; y++ {
		for i, count := range sheet.values(sources.Min.X, y)[:sources.Dx()] {
			if count == 0 {
				continue
			}
			disc := unspread
			if count < float32(len(s.discs)) {
				disc = s.discs[int(count)]
			}
			from := image.Pt(sources.Min.X+i, y)
			colour := sheet.At(from.X, from.Y)
			for _, w := range disc {
				to := from.Add(w.offset)
				if !to.In(band) {
					continue
				}
				points := count * w.share
				sum := s.at(to.X, to.Y)
				sum.red += points * float32(colour[0])
				sum.green += points * float32(colour[1])
				sum.blue += points * float32(colour[2])
				sum.points += points
			}
		}
	}
}

// discOf returns Epanechnikov's weights, 1 − (r/radius)², scaled to sum to 1.
func discOf(radius float64) (disc []weight) {
	var total float32
	for y := -int(radius); y <= int(radius); y++ {
		for x := -int(radius); x <= int(radius); x++ {
			if share := float32(1 - float64(x*x+y*y)/(radius*radius)); share > 0 {
				disc = append(disc, weight{image.Pt(x, y), share})
				total += share
			}
		}
	}
	for i := range disc {
		disc[i].share /= total
	}
	return disc
}
