package paint

import (
	"image"
	"math"
	"sync"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/kernel"
	"github.com/frondlab/frond/render/internal/parallel"
)

// bandRows is how many rows one thread takes at a time.
const bandRows = 64

func eachBand(rows int, task func(top, bottom int)) {
	parallel.Each((rows+bandRows-1)/bandRows, func(i int) { task(i*bandRows, min((i+1)*bandRows, rows)) })
}

// Collect stores a tile's counts, and each pixel's mean colour, for Tone to
// finish. It returns the exact sum of the counts.
func Collect(sheet *Sheet, tile image.Rectangle, acc *kernel.Accumulator) uint64 {
	channels := len(acc.Words) / (tile.Dx() * tile.Dy())
	store := func(x, y int, words *[4]uint64) {
		sheet.Values[(tile.Min.Y+y)*sheet.Size.X+tile.Min.X+x] = float32(words[0])
		out := sheet.row(tile.Min.Y + y)[4*(tile.Min.X+x):]
		for channel, sum := range words[1:] {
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

// Levels divides counts on a logarithmic scale, by the top bits of a float32.
const Levels = 1 << (31 - levelShift)

const levelShift = 17

// Tone lays each pixel's colour over white, as strongly as the logarithm of its
// count. The scale comes from the counts themselves, so more points give a
// smoother picture and not a darker one.
func Tone(sheet *Sheet) {
	var lock sync.Mutex
	var histogram [Levels]int
	eachBand(sheet.Size.Y, func(top, bottom int) {
		var local [Levels]int32
		for _, v := range sheet.Values[top*sheet.Size.X : bottom*sheet.Size.X] {
			if v > 0 {
				local[math.Float32bits(v)>>levelShift]++
			}
		}
		lock.Lock()
		defer lock.Unlock()
		for level, count := range local {
			histogram[level] += int(count)
		}
	})
	strengths := ToneCurve(&histogram)
	eachBand(sheet.Size.Y, func(top, bottom int) {
		for y := top; y < bottom; y++ {
			row := sheet.row(y)
			for x, v := range sheet.Values[y*sheet.Size.X:][:sheet.Size.X] {
				out := (*[4]byte)(row[4*x:])
				if v == 0 {
					*out = [4]byte{255, 255, 255, 255}
					continue
				}
				if sheet.RowColours != nil {
					c := sheet.RowColours[y]
					*out = [4]byte{byte(c >> 16), byte(c >> 8), byte(c)}
				}
				strength := uint32(strengths[math.Float32bits(v)>>levelShift])
				blend := func(c byte) byte { return 255 - byte((uint32(255-c)*strength+1<<14)>>15) }
				*out = [4]byte{blend(out[0]), blend(out[1]), blend(out[2]), 255}
			}
		}
	})
}

// ToneCurve gives each level but 0 a strength up to 1<<15. It is log(1 + count/toe),
// and is full at the 95th percentile of the pixels that have any points.
func ToneCurve(histogram *[Levels]int) *[Levels]uint16 {
	value := func(level int) float64 { return float64(math.Float32frombits(uint32(level) << levelShift)) }
	lit := 0
	for _, count := range histogram {
		lit += count
	}
	percentile := func(share float64) float64 {
		level := 1
		for seen := 0; level < Levels-1 && float64(seen+histogram[level]) < share*float64(lit); level++ {
			seen += histogram[level]
		}
		return value(level)
	}
	full, toe := percentile(0.95), percentile(0.3)/12
	var strengths [Levels]uint16
	for level, count := range histogram {
		if count > 0 {
			strengths[level] = uint16(min(1, math.Log1p(value(level)/toe)/math.Log1p(full/toe)) * (1 << 15))
		}
	}
	return &strengths
}
