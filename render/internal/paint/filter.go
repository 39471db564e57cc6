package paint

import (
	"image"
	"math"
	"sync"

	"github.com/lucasb-eyer/go-colorful"
)

// Smooth is Tone.Apply with each pixel's points spread over a disc first: of the
// radius for a lone point, and narrowing as the square root of the count. The sheet must
// reach that radius beyond the box, or to the plot's edge. Its Values stay as counted.
func (t *Tone) Smooth(sheet *Sheet, box image.Rectangle, radius float64) {
	reach := int(math.Ceil(radius))
	discs := make([][]weight, int(radius*radius)+1)
	for count := 1; count < len(discs); count++ {
		discs[count] = discOf(radius / math.Sqrt(float64(count)))
	}
	sums := make([][4]float32, box.Dx()*box.Dy())
	// Each sum is made in the order of its sources, so it does not depend on the tile.
	eachBand(box.Dy(), func(top, bottom int) {
		band := image.Rect(box.Min.X, box.Min.Y+top, box.Max.X, box.Min.Y+bottom)
		sources := band.Inset(-reach).Intersect(sheet.Rect)
		for y := sources.Min.Y; y < sources.Max.Y; y++ {
			for i, count := range sheet.values(sources.Min.X, y)[:sources.Dx()] {
				disc, from := []weight{{0, 0, 1}}, image.Pt(sources.Min.X+i, y)
				if count < float32(len(discs)) {
					disc = discs[int(count)]
				}
				for _, w := range disc {
					if to := from.Add(image.Pt(w.x, w.y)); to.In(band) {
						sum, colour, points := &sums[(to.Y-box.Min.Y)*box.Dx()+to.X-box.Min.X], sheet.At(from.X, from.Y), count*w.share
						*sum = [4]float32{sum[0] + points*float32(colour[0]), sum[1] + points*float32(colour[1]), sum[2] + points*float32(colour[2]), sum[3] + points}
					}
				}
			}
		}
	})
	eachBand(box.Dy(), func(top, bottom int) {
		for i := top * box.Dx(); i < bottom*box.Dx(); i++ {
			if sum, y := sums[i], box.Min.Y+i/box.Dx(); sum[3] > 0 {
				out := sheet.At(box.Min.X+i%box.Dx(), y)
				out[0], out[1], out[2] = uint8(sum[0]/sum[3]+0.5), uint8(sum[1]/sum[3]+0.5), uint8(sum[2]/sum[3]+0.5)
				t.paint(sheet, out, sum[3], y)
			}
		}
	})
}

type weight struct {
	x, y  int
	share float32
}

// discOf is Epanechnikov's kernel, with shares that sum to 1.
func discOf(radius float64) (disc []weight) {
	var total float32
	for y := -int(radius); y <= int(radius); y++ {
		for x := -int(radius); x <= int(radius); x++ {
			if share := float32(1 - float64(x*x+y*y)/(radius*radius)); share > 0 {
				disc, total = append(disc, weight{x, y, share}), total+share
			}
		}
	}
	for i := range disc {
		disc[i].share /= total
	}
	return disc
}

// FilterReach is how many pixels beyond its own the supersampling filter reads.
const FilterReach = 2

// light converts 16-bit sRGB to linear light and back.
var light = sync.OnceValues(func() (toLinear *[1 << 16]float32, fromLinear *[1<<16 + 1]float32) {
	toLinear, fromLinear = new([1 << 16]float32), new([1<<16 + 1]float32)
	for i := range toLinear {
		linear, _, _ := colorful.Color{R: float64(i) / 0xffff}.LinearRgb()
		toLinear[i], fromLinear[i] = float32(linear), float32(0xffff*colorful.LinearRgb(float64(i)/0xffff, 0, 0).R)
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
	if x = math.Abs(x); x < 1 {
		return (7*x*x*x - 12*x*x + 16.0/3) / 6
	}
	return (-7.0/3*x*x*x + 12*x*x - 20*x + 32.0/3) / 6
}

// Shrink fills a box of the sheet from one drawn so many times as large, which must reach
// FilterReach beyond the box, or to the plot's edge. Pixels are filtered in linear light.
// Values are summed, and multiplied by scale; it returns their total.
func (s *Sheet) Shrink(box image.Rectangle, large *Sheet, times int, scale float32) (sum float64) {
	// Tap i of pixel p is the large pixel p·times + i - before.
	before := times*FilterReach - (times+1)/2
	taps, total := make([]float32, times+2*before), float32(0)
	for i := range taps {
		taps[i] = float32(mitchell((float64(i-before) + 0.5 - float64(times)/2) / float64(times)))
		total += taps[i]
	}
	for i := range taps {
		taps[i] /= total
	}
	if times == 1 {
		taps, before = []float32{1}, 0
	}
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
				var value float32
				for i := range times * times {
					value += large.values((box.Min.X+x)*times+i%times, (box.Min.Y+y)*times+i/times)[0]
				}
				s.values(box.Min.X+x, box.Min.Y+y)[0] = value * scale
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

func addShare(sum, v *[4]float32, share float32) {
	*sum = [4]float32{sum[0] + share*v[0], sum[1] + share*v[1], sum[2] + share*v[2], sum[3] + share*v[3]}
}

// filterRow returns premultiplied linear light, filtered across.
func (s *Sheet) filterRow(y, left, count, times int, taps []float32) [][4]float32 {
	toLinear, _ := light()
	in, out := make([][4]float32, (count-1)*times+len(taps)), make([][4]float32, count)
	for i := range in {
		c, alpha := s.load(s.At(max(s.Rect.Min.X, min(left+i, s.Rect.Max.X-1)), y))
		a := float32(alpha) / 0xffff
		in[i] = [4]float32{toLinear[c.r] * a, toLinear[c.g] * a, toLinear[c.b] * a, a}
	}
	for x := range out {
		for i, tap := range taps {
			addShare(&out[x], &in[x*times+i], tap)
		}
	}
	return out
}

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
