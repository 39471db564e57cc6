package paint

import (
	"image"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/parallel"
)

// bandRows is how many rows one thread takes at a time.
const bandRows = 32

func eachBand(rows int, task func(top, bottom int)) {
	parallel.Each((rows+bandRows-1)/bandRows, func(i int) { task(i*bandRows, min((i+1)*bandRows, rows)) })
}

// Collect stores a tile's counts, and each pixel's mean colour, for a Tone to
// finish. It returns the exact sum of the counts.
func Collect(sheet *Sheet, tile image.Rectangle, acc *device.Accumulator) uint64 {
	width := tile.Dx()
	channels := len(acc.Words) / (width * tile.Dy())
	var total atomic.Uint64
	eachBand(tile.Dy(), func(top, bottom int) {
		var sum uint64
		for y := top; y < bottom; y++ {
			words := acc.Words[y*width*channels:][:width*channels]
			values := sheet.values(tile.Min.X, tile.Min.Y+y)[:width]
			if channels == 1 {
				sum += collectCounts(values, words)
			} else {
				sum += collectColours(values, sheet.At(tile.Min.X, tile.Min.Y+y), sheet.pixelBytes(), words)
			}
		}
		total.Add(sum)
	})
	return total.Load() + collectCarries(sheet, tile, acc, channels)
}

// collectCounts stores a row that has one word a pixel, and returns its sum.
func collectCounts(values []float32, counts []uint32) (sum uint64) {
	for x, count := range counts {
		if count != 0 {
			values[x] = float32(count)
			sum += uint64(count)
		}
	}
	return sum
}

// collectColours stores a row that has four words a pixel, and returns the sum of its
// counts. The pixels of out are size bytes apart.
func collectColours(values []float32, out []byte, size int, words []uint32) (sum uint64) {
	for x := skipBlank(words, 0); x < len(values); x = skipBlank(words, x+1) {
		pixel := words[4*x : 4*x+4]
		count := uint64(pixel[0])
		values[x] = float32(pixel[0])
		sum += count
		colour := out[x*size:][:3]
		colour[0] = mean(uint64(pixel[1]), count)
		colour[1] = mean(uint64(pixel[2]), count)
		colour[2] = mean(uint64(pixel[3]), count)
	}
	return sum
}

// skipBlank returns the first pixel from x on that has a count, or else the number of pixels.
// Each has four words.
func skipBlank(words []uint32, x int) int {
	at := uint(4 * x)
	for at < uint(len(words)) && words[at] == 0 {
		at += 4
	}
	return int(at / 4)
}

// mean is sum/count, rounded.
func mean(sum, count uint64) uint8 { return uint8((sum + count/2) / max(count, 1)) }

// collectCarries stores again each pixel that has a word that wrapped. It returns what the
// carries add to the sum of the counts.
func collectCarries(sheet *Sheet, tile image.Rectangle, acc *device.Accumulator, channels int) (added uint64) {
	wrapped := map[int][4]uint64{}
	for _, at := range acc.Carries {
		pixel, channel := int(at)/channels, int(at)%channels
		words, seen := wrapped[pixel]
		if !seen {
			for i, word := range acc.Words[pixel*channels:][:channels] {
				words[i] = uint64(word)
			}
		}
		words[channel] += 1 << 32
		wrapped[pixel] = words
		if channel == 0 {
			added += 1 << 32
		}
	}
	for pixel, words := range wrapped {
		x, y := tile.Min.X+pixel%tile.Dx(), tile.Min.Y+pixel/tile.Dx()
		sheet.values(x, y)[0] = float32(words[0])
		for channel, sum := range words[1:channels] {
			sheet.At(x, y)[channel] = mean(sum, words[0])
		}
	}
	return added
}
