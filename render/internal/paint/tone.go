package paint

import (
	"image"
	"math"
	"runtime"
	"sync"

	"github.com/frondlab/frond/render/internal/parallel"
)

// Levels is how many levels there are. A count's level is the top bits of its float32, which makes
// the scale logarithmic.
const Levels = 1 << (31 - levelShift)

const levelShift = 17

// A Histogram counts the pixels that have any points, by level.
type Histogram [Levels]int

// levelCount is the least count of a level.
func levelCount(level int) float64 { return float64(math.Float32frombits(uint32(level) << levelShift)) }

// Add counts a sheet's pixels, unless they are Unseen and so need no tone.
func (h *Histogram) Add(sheet *Sheet) {
	if sheet.Unseen {
		return
	}
	// Each thread has a histogram of its own. The bands are dealt round, to share the work evenly.
	threads := min(runtime.GOMAXPROCS(0), 1+len(sheet.Values)/(4*Levels))
	width, height := sheet.Rect.Dx(), sheet.Rect.Dy()
	var lock sync.Mutex
	parallel.Each(threads, func(thread int) {
		var local [Levels]int32
		for top := thread * bandRows; top < height; top += threads * bandRows {
			bottom := min(top+bandRows, height)
			countLevels(&local, sheet.Values[top*width:bottom*width])
		}
		lock.Lock()
		defer lock.Unlock()
		for level, count := range &local {
			h[level] += int(count)
		}
	})
}

func countLevels(levels *[Levels]int32, values []float32) {
	for x := skipZeros(values, 0); x < len(values); x = skipZeros(values, x) {
		for ; x < len(values) && values[x] != 0; x++ {
			levels[math.Float32bits(values[x])>>levelShift%Levels]++
		}
	}
}

// skipZeros returns the index of the first count from x on that is not 0, or else the length.
// Most of a picture is blank, so it tests eight at a time.
func skipZeros(counts []float32, x int) int {
	for ; x+8 <= len(counts); x += 8 {
		// No count is negative, so the sum is 0 only if all are.
		if c := counts[x : x+8]; (c[0]+c[1])+(c[2]+c[3])+((c[4]+c[5])+(c[6]+c[7])) != 0 {
			break
		}
	}
	for x < len(counts) && counts[x] == 0 {
		x++
	}
	return x
}

// A Shade is how a level is painted: how strongly, in 16 bits, and perhaps in what colour.
type Shade struct {
	Alpha, Colour uint32
}

// A Tone turns counts into colour, as log(1 + count/toe).
type Tone struct {
	Shades [Levels + 1]Shade
	// Coloured is set if the shades' colours replace the pixels' own.
	Coloured bool
	// Full is the count that is painted at full strength.
	Full       float64
	toe, gamma float64
}

// A Grade is the user's part in a Tone.
type Grade struct {
	Exposure, Gamma float64
	Palette         *Palette
	// Plain is set if the points have no colour of their own.
	Plain bool
}

// NewTone fits a tone to a histogram of counts that are a share of the picture's. It
// goes by the mean and spread of their logarithms, so more points give a smoother
// picture and not a darker one, and a film does not flicker.
func NewTone(h *Histogram, share float64, g Grade) *Tone {
	mean, deviation := h.logStatistics(share)
	dimmer := math.Exp2(-g.Exposure)
	t := &Tone{
		Coloured: g.Plain,
		Full:     math.Exp(mean+1.5*deviation) * dimmer,
		toe:      math.Exp(mean-deviation/2) / 12 * dimmer,
		gamma:    g.Gamma,
	}
	var ramp []uint32
	if g.Plain && g.Palette.Ramp {
		ramp = densityRamp(g.Palette)
	}
	for level := range t.Shades {
		strength := t.Strength(levelCount(level))
		colour := g.Palette.Plain
		if ramp != nil {
			// The colour shows the strength, so only the faintest counts fade into the paper.
			colour = ramp[int(strength*float64(len(ramp)-1))]
			strength = min(1, 6*strength)
		}
		t.Shades[level] = Shade{Alpha: uint32(strength*0xffff + 0.5), Colour: colour}
	}
	return t
}

// logStatistics returns the mean and the standard deviation of log(count/share), over the pixels
// that have any points.
func (h *Histogram) logStatistics(share float64) (mean, deviation float64) {
	var lit, sum, squares float64
	for level, pixels := range h {
		if pixels > 0 {
			log := math.Log(levelCount(level) / share)
			lit += float64(pixels)
			sum += float64(pixels) * log
			squares += float64(pixels) * log * log
		}
	}
	lit = max(lit, 1)
	mean = sum / lit
	return mean, math.Sqrt(max(0, squares/lit-mean*mean))
}

// densityRamp samples a palette's scale from faint to dense. The dense end is the one that stands
// out from the background.
func densityRamp(p *Palette) []uint32 {
	ramp := make([]uint32, 1024)
	onLight := p.Plain == 0
	for i := range ramp {
		lightness := float64(i) / float64(len(ramp)-1)
		if onLight {
			lightness = 1 - lightness
		}
		ramp[i] = p.OfValue(lightness)
	}
	return ramp
}

// Strength is how strongly a count is painted, from 0 to 1.
func (t *Tone) Strength(count float64) float64 {
	switch {
	case !(count < t.Full): // or it is NaN
		return 1
	case count < t.toe*1e-9:
		return 0
	}
	return math.Pow(math.Log1p(count/t.toe)/math.Log1p(t.Full/t.toe), 1/t.gamma)
}

// Shade is that of the count which has a strength.
func (t *Tone) Shade(strength float64) Shade {
	count := t.toe * math.Expm1(math.Pow(strength, t.gamma)*math.Log1p(t.Full/t.toe))
	return t.Shades[math.Float32bits(float32(count))>>levelShift]
}

// Apply paints a rectangle of a sheet that Collect has filled.
func (t *Tone) Apply(sheet *Sheet, box image.Rectangle) {
	if sheet.Unseen {
		return
	}
	size := sheet.pixelBytes()
	eachBand(box.Dy(), func(top, bottom int) {
		for y := box.Min.Y + top; y < box.Min.Y+bottom; y++ {
			row := sheet.At(box.Min.X, y)
			values := sheet.values(box.Min.X, y)[:box.Dx()]
			for x := skipZeros(values, 0); x < len(values); x = skipZeros(values, x) {
				for ; x < len(values) && values[x] != 0; x++ {
					t.paint(sheet, row[x*size:], values[x], y)
				}
			}
		}
	})
}

// paint finishes a pixel of row y, whose first three bytes hold the mean colour of its points.
func (t *Tone) paint(sheet *Sheet, out []byte, count float32, y int) {
	bits := math.Float32bits(count)
	shade, next := t.Shades[bits>>levelShift], t.Shades[bits>>levelShift+1]
	switch {
	case sheet.RowColours != nil:
		shade.Colour = sheet.RowColours[y]
	case !t.Coloured:
		shade.Colour = uint32(out[0])<<16 | uint32(out[1])<<8 | uint32(out[2])
	}
	// The next 8 bits of the count say how far it is towards the next level.
	between := bits >> (levelShift - 8) & 255
	alpha := shade.Alpha + (next.Alpha-shade.Alpha)*between>>8
	sheet.lay(out, channels(shade.Colour), alpha)
}
