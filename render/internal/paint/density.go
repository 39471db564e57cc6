package paint

import (
	"image"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/parallel"
)

// bandRows is how many rows one thread takes at a time.
const bandRows = 64

func eachBand(rows int, task func(top, bottom int)) {
	parallel.Each((rows+bandRows-1)/bandRows, func(i int) { task(i*bandRows, min((i+1)*bandRows, rows)) })
}

// Collect stores a tile's counts, and each pixel's mean colour, for a Tone to
// finish. It returns the exact sum of the counts.
func Collect(sheet *Sheet, tile image.Rectangle, acc *device.Accumulator) uint64 {
	channels := len(acc.Words) / (tile.Dx() * tile.Dy())
	store := func(x, y int, words *[4]uint64) {
		sheet.values(tile.Min.X+x, tile.Min.Y+y)[0] = float32(words[0])
		out := sheet.At(tile.Min.X+x, tile.Min.Y+y)
		for channel, sum := range words[1:channels] {
			out[channel] = uint8((2*sum + words[0]) / max(2*words[0], 1))
		}
	}
	low := func(pixel int) (words [4]uint64) {
		for channel, word := range acc.Words[pixel*channels:][:channels] {
			words[channel] = uint64(word)
		}
		return words
	}
	var total atomic.Uint64
	eachBand(tile.Dy(), func(top, bottom int) {
		sum := uint64(0)
		for y := top; y < bottom; y++ {
			for x := range tile.Dx() {
				if pixel := y*tile.Dx() + x; acc.Words[pixel*channels] != 0 {
					words := low(pixel)
					store(x, y, &words)
					sum += words[0]
				}
			}
		}
		total.Add(sum)
	})
	wrapped := map[int][4]uint64{}
	for _, at := range acc.Carries {
		pixel, channel := int(at)/channels, int(at)%channels
		words, seen := wrapped[pixel]
		if !seen {
			words = low(pixel)
		}
		words[channel] += 1 << 32
		wrapped[pixel] = words
		if channel == 0 {
			total.Add(1 << 32)
		}
	}
	for pixel, words := range wrapped {
		store(pixel%tile.Dx(), pixel/tile.Dx(), &words)
	}
	return total.Load()
}
