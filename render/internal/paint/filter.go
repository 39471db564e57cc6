package paint

import (
	"image"
	"math"
	"sync"

	"github.com/lucasb-eyer/go-colorful"
)

// FilterReach is how many pixels beyond its own the supersampling filter reads.
const FilterReach = 2

// light returns tables from 16-bit sRGB to linear light, and back. The second is interpolated,
// so it has an entry to spare.
var light = sync.OnceValues(func() (toLinear *[1 << 16]float32, fromLinear *[1<<16 + 1]float32) {
	toLinear, fromLinear = new([1 << 16]float32), new([1<<16 + 1]float32)
	for i := range toLinear {
		v := float64(i) / 0xffff
		linear, _, _ := colorful.Color{R: v}.LinearRgb()
		toLinear[i] = float32(linear)
		fromLinear[i] = float32(0xffff * colorful.LinearRgb(v, 0, 0).R)
	}
	fromLinear[1<<16] = 0xffff
	return toLinear, fromLinear
})

// Linear converts a 16-bit sRGB channel to linear light.
func Linear(channel uint16) float32 {
	toLinear, _ := light()
	return toLinear[channel]
}

// mitchell is the cubic of Mitchell and Netravali with B = C = 1/3.
func mitchell(x float64) float64 {
	x = math.Abs(x)
	if x < 1 {
		return (7*x*x*x - 12*x*x + 16.0/3) / 6
	}
	return (-7.0/3*x*x*x + 12*x*x - 20*x + 32.0/3) / 6
}

// tapsFor returns the filter that makes a picture so many times smaller. Tap i of pixel p is the
// weight of the large pixel p·times + i − before.
func tapsFor(times int) (taps []float32, before int) {
	if times == 1 {
		return []float32{1}, 0
	}
	before = times*FilterReach - (times+1)/2
	taps = make([]float32, times+2*before)
	var total float32
	for i := range taps {
		fromMiddle := float64(i-before) + 0.5 - float64(times)/2
		taps[i] = float32(mitchell(fromMiddle / float64(times)))
		total += taps[i]
	}
	for i := range taps {
		taps[i] /= total
	}
	return taps, before
}

// Shrink fills a box of the sheet from one drawn so many times as large, which must reach
// FilterReach beyond the box, or to the plot's edge. Pixels are filtered in linear light.
// Values are summed, and multiplied by scale; it returns their total.
func (s *Sheet) Shrink(box image.Rectangle, large *Sheet, times int, scale float32) (sum float64) {
	taps, before := tapsFor(times)
	eachBand(box.Dy(), func(top, bottom int) {
		rows := make([][][4]float32, (bottom-top)*times+2*before)
		for i := range rows {
			y := max(large.Rect.Min.Y, min((box.Min.Y+top)*times+i-before, large.Rect.Max.Y-1))
			rows[i] = large.filterRow(y, box.Min.X*times-before, box.Dx(), times, taps)
		}
		for y := top; y < bottom; y++ {
			for x := range box.Dx() {
				var mean [4]float32
				for i, tap := range taps {
					addShare(&mean, &rows[(y-top)*times+i][x], tap)
				}
				s.storeLight(s.At(box.Min.X+x, box.Min.Y+y), mean)
				s.values(box.Min.X+x, box.Min.Y+y)[0] = scale * large.sumSquare((box.Min.X+x)*times, (box.Min.Y+y)*times, times)
			}
		}
	})
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for _, v := range s.values(box.Min.X, y)[:box.Dx()] {
			sum += float64(v)
		}
	}
	return sum
}

// sumSquare sums the Values of a square, given its top left pixel.
func (s *Sheet) sumSquare(left, top, side int) (sum float32) {
	for y := top; y < top+side; y++ {
		for _, v := range s.values(left, y)[:side] {
			sum += v
		}
	}
	return sum
}

func addShare(sum, v *[4]float32, share float32) {
	*sum = [4]float32{sum[0] + share*v[0], sum[1] + share*v[1], sum[2] + share*v[2], sum[3] + share*v[3]}
}

// filterRow returns count pixels of premultiplied linear light, filtered across from the column
// left onwards. Beyond the sheet, its edge repeats.
func (s *Sheet) filterRow(y, left, count, times int, taps []float32) [][4]float32 {
	toLinear, _ := light()
	in := make([][4]float32, (count-1)*times+len(taps))
	for i := range in {
		x := max(s.Rect.Min.X, min(left+i, s.Rect.Max.X-1))
		c, alpha := s.load(s.At(x, y))
		a := float32(alpha) / 0xffff
		in[i] = [4]float32{toLinear[c.r] * a, toLinear[c.g] * a, toLinear[c.b] * a, a}
	}
	out := make([][4]float32, count)
	for x := range out {
		for i, tap := range taps {
			addShare(&out[x], &in[x*times+i], tap)
		}
	}
	return out
}

// storeLight sets a pixel from premultiplied linear light.
func (r *Raster) storeLight(out []byte, v [4]float32) {
	_, fromLinear := light()
	encode := func(premultiplied float32) uint32 {
		at := max(0, min(premultiplied/v[3], 1)) * 0xffff
		low := int(at)
		return uint32(fromLinear[low] + (fromLinear[low+1]-fromLinear[low])*(at-float32(low)) + 0.5)
	}
	var c rgb
	if v[3] > 1e-6 {
		c = rgb{encode(v[0]), encode(v[1]), encode(v[2])}
	}
	r.store(out, c, uint32(max(0, min(v[3], 1))*0xffff+0.5))
}
