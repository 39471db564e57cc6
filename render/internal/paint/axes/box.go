package axes

import (
	"image"
	"math"
	"math/big"
	"unicode/utf8"

	"github.com/frondlab/frond/render/internal/paint"
	"github.com/frondlab/frond/render/internal/parallel"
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
		if t.label == "" {
			continue
		}
		// Marks have no place for a scale's note, so each gives its whole number.
		if s.note != "" {
			t.label = new(big.Float).SetFloat64(from+t.at*(to-from)).Text('g', 6)
		}
		marks = append(marks, Mark{t.at, t.label})
	}
	return marks
}

// Label puts text a gap away from a place, in a direction. It returns how far that way it reaches.
func (b *Box) Label(text string, at, direction [2]float64, gap float64) (reach float64) {
	em := float64(b.Em)
	halfWidth := 0.28 * em * float64(utf8.RuneCountInString(text))
	half := math.Abs(direction[0])*halfWidth + math.Abs(direction[1])*0.5*em
	x := at[0] + direction[0]*(gap+half)
	// The baseline lies below the middle of the text.
	y := at[1] + direction[1]*(gap+half) + 0.36*em
	if math.Abs(x)+math.Abs(y) < 1e7 {
		b.Labels = append(b.Labels, Text{String: text, Anchor: image.Pt(int(x), int(y)), Along: 0.5, Size: b.Em})
	}
	return gap + 2*half
}

// Draw draws the box on a sheet. With behind set, the lines show only where there is no ink.
func (b *Box) Draw(sheet *paint.Sheet, text *Pixels, colour uint32, behind bool) {
	half := max(1, float64(b.Em)/16) / 2
	// Each thread draws all the lines in its own rows, so they cross in the same order.
	const rows = 64
	parallel.Each((sheet.Rect.Dy()+rows-1)/rows, func(i int) {
		top := sheet.Rect.Min.Y + i*rows
		band := image.Rect(sheet.Rect.Min.X, top, sheet.Rect.Max.X, top+rows).Intersect(sheet.Rect)
		for _, l := range b.Lines {
			l.draw(sheet, band, half, colour, behind)
		}
	})
	text.Raster = &sheet.Raster
	for _, label := range b.Labels {
		label.Colour = colour
		text.Write(label)
	}
}

// draw draws the part of the line that is in a box of the sheet. half is half its width.
func (l Line) draw(sheet *paint.Sheet, box image.Rectangle, half float64, colour uint32, behind bool) {
	// The line is walked along its longer axis.
	along, other := 0, 1
	if math.Abs(l.To[1]-l.From[1]) > math.Abs(l.To[0]-l.From[0]) {
		along, other = 1, 0
	}
	slope := (l.To[other] - l.From[other]) / (l.To[along] - l.From[along])
	stretch := math.Hypot(1, slope)
	// No pixel has ink that is further than this from the middle of the line.
	reach := min(2*half+1, (half+0.5)*stretch+0.5)
	low := [2]float64{float64(box.Min.X), float64(box.Min.Y)}
	high := [2]float64{float64(box.Max.X), float64(box.Max.Y)}
	if max(l.From[other], l.To[other])+reach+2 < low[other] || min(l.From[other], l.To[other])-reach-2 > high[other] {
		return
	}
	first := max(low[along], math.Round(min(l.From[along], l.To[along])))
	last := min(high[along], math.Round(max(l.From[along], l.To[along])))
	for t := first; t < last; t++ {
		middle := l.From[other] + slope*(t+0.5-l.From[along])
		end := min(high[other], middle+reach)
		for across := max(low[other], math.Floor(middle-reach)); across < end; across++ {
			share := l.Strength * min(1, half+0.5-math.Abs(across+0.5-middle)/stretch)
			if share <= 0 {
				continue
			}
			x, y := int(t), int(across)
			if along == 1 {
				x, y = y, x
			}
			if behind {
				ink := sheet.Values[(y-sheet.Rect.Min.Y)*sheet.Rect.Dx()+x-sheet.Rect.Min.X]
				share *= 1 - min(1, float64(ink))
			}
			sheet.Blend(x, y, colour, share)
		}
	}
}
