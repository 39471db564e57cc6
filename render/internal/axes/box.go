package axes

import (
	"image"
	"math"
	"math/big"
	"unicode/utf8"

	"github.com/frondlab/frond/render/internal/paint"
)

// A Box is the axes of a picture in space, in pixels of its plot.
type Box struct {
	Em     int
	Lines  []Line
	Labels []Text
}

// A Line is thin, and has a strength from 0 to 1.
type Line struct {
	From, To [2]float64
	Strength float64
}

// Marks returns about so many round numbers between two, each at its share of the way.
func Marks(from, to, count float64) []Mark {
	a, b := new(big.Rat).SetFloat64(from), new(big.Rat).SetFloat64(to)
	marks := []Mark{}
	if a == nil || b == nil || from >= to {
		return marks
	}
	s := newScale(a, b, count)
	for _, t := range s.ticks {
		if t.label != "" && s.note != "" {
			t.label = new(big.Float).SetFloat64(from+t.at*(to-from)).Text('g', 6)
		}
		if t.label != "" {
			marks = append(marks, Mark{t.at, t.label})
		}
	}
	return marks
}

// Label puts text a gap away from a place, in a direction. It returns how far that way it reaches.
func (b *Box) Label(text string, at, direction [2]float64, gap float64) (reach float64) {
	em := float64(b.Em)
	half := math.Abs(direction[0])*0.28*em*float64(utf8.RuneCountInString(text)) + math.Abs(direction[1])*0.5*em
	x, y := at[0]+direction[0]*(gap+half), at[1]+direction[1]*(gap+half)+0.36*em
	if math.Abs(x)+math.Abs(y) < 1e7 {
		b.Labels = append(b.Labels, Text{String: text, Anchor: image.Pt(int(x), int(y)), Along: 0.5, Size: b.Em})
	}
	return gap + 2*half
}

// Draw draws the box on a sheet. With behind set, the lines show only where there is no ink.
func (b *Box) Draw(sheet *paint.Sheet, text *Pixels, colour uint32, behind bool) {
	half := max(1, float64(b.Em)/16) / 2
	for _, l := range b.Lines {
		// The line is walked along its longer axis.
		along := map[bool]int{true: 1}[math.Abs(l.To[1]-l.From[1]) > math.Abs(l.To[0]-l.From[0])]
		slope := (l.To[1-along] - l.From[1-along]) / (l.To[along] - l.From[along])
		low, high := [2]int{sheet.Rect.Min.X, sheet.Rect.Min.Y}, [2]int{sheet.Rect.Max.X, sheet.Rect.Max.Y}
		first, last := max(float64(low[along]), math.Round(min(l.From[along], l.To[along]))), min(float64(high[along]), math.Round(max(l.From[along], l.To[along])))
		for t := first; t < last; t++ {
			middle := l.From[1-along] + slope*(t+0.5-l.From[along])
			for across := max(float64(low[1-along]), math.Floor(middle-2*half-1)); across < min(float64(high[1-along]), middle+2*half+1); across++ {
				var p [2]int
				p[along], p[1-along] = int(t), int(across)
				share := l.Strength * min(1, half+0.5-math.Abs(across+0.5-middle)/math.Hypot(1, slope))
				if behind {
					share *= 1 - min(1, float64(sheet.Values[(p[1]-low[1])*sheet.Rect.Dx()+p[0]-low[0]]))
				}
				sheet.Blend(p[0], p[1], colour, share)
			}
		}
	}
	text.Raster = &sheet.Raster
	for _, label := range b.Labels {
		label.Colour = colour
		text.Write(label)
	}
}
