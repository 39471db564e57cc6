//go:build cgo

package gpu

import (
	"image"
	"iter"
	"slices"

	"github.com/frondlab/frond/render/internal/kernel"
)

// floatLimit is where adding 1 to a float32 stops counting.
const floatLimit = 1 << 24

// A load bounds the count of any pixel since the last drain, by summing the
// points of the jobs that can reach each block of the tile.
type load struct {
	tile   image.Rectangle
	blocks [32][32]uint32
}

func newLoad(tile image.Rectangle) *load { return &load{tile: tile} }

// take accepts jobs while no pixel can pass floatLimit, and returns how many.
func (l *load) take(jobs []kernel.Job) int {
	const side = len(l.blocks)
	for n := range jobs {
		box := jobs[n].Box().Intersect(l.tile).Sub(l.tile.Min)
		for y := box.Min.Y * side / l.tile.Dy(); !box.Empty() && y <= (box.Max.Y-1)*side/l.tile.Dy(); y++ {
			for x := box.Min.X * side / l.tile.Dx(); x <= (box.Max.X-1)*side/l.tile.Dx(); x++ {
				if l.blocks[y][x] += jobs[n].Points; l.blocks[y][x] > floatLimit {
					return n
				}
			}
		}
	}
	return len(jobs)
}

// byColour groups the jobs by their colour. Without colour they are one group.
func byColour(w *kernel.Work) iter.Seq2[uint32, iter.Seq[kernel.Job]] {
	return func(yield func(uint32, iter.Seq[kernel.Job]) bool) {
		if !w.Colour {
			yield(0, w.Jobs)
			return
		}
		var colours []uint32
		for job := range w.Jobs {
			if !slices.Contains(colours, job.Tag) {
				colours = append(colours, job.Tag)
			}
		}
		for _, colour := range colours {
			jobs := func(yield func(kernel.Job) bool) {
				w.Jobs(func(j kernel.Job) bool { return j.Tag != colour || yield(j) })
			}
			if !yield(colour, jobs) {
				return
			}
		}
	}
}

// addCounts adds points of one colour to an accumulator.
func addCounts(acc *kernel.Accumulator, counts []float32, colour uint32) {
	channels := len(acc.Words) / len(counts)
	factors := [4]uint32{1, colour >> 16, colour >> 8 & 255, colour & 255}
	for pixel, count := range counts {
		for channel := 0; count > 0 && channel < channels; channel++ {
			at, amount := pixel*channels+channel, uint32(count)*factors[channel]
			if acc.Words[at] += amount; acc.Words[at] < amount {
				acc.Carries = append(acc.Carries, uint32(at))
			}
		}
	}
}
