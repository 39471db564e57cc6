package gl

import (
	"image"

	"github.com/frondlab/frond/render/internal/device"
)

// spanHead is the number of words that come before a span's rows.
const spanHead = 9

// spans is the input of one dispatch or draw: pieces cut into spans, each with at most so many
// points. A span's twin is in shaders/splat.glsl.
type spans struct {
	words record
	// length is the most points in a span.
	length int
	count  int
	points uint64
	// runs has the first span of each stretch that shares a box and a tag.
	runs []int
	box  image.Rectangle
	tag  uint32
}

func (v variant) spanTexels() int {
	rows := device.FlatRows
	if v.deep {
		rows = device.DeepRows
	}
	return quadsFor(spanHead + rows*(v.width+1))
}

func (s *spans) reset(length int) {
	*s = spans{words: s.words[:0], runs: s.runs[:0], length: length}
}

// add appends the spans of a piece, clipped to the bounds of a tile.
func (s *spans) add(b *device.Batch, index int, bounds image.Rectangle) {
	piece := &b.Pieces[index]
	if piece.Count == 0 {
		return
	}
	box := piece.Box().Intersect(bounds)
	if s.count == 0 || box != s.box || piece.Tag != s.tag {
		s.runs = append(s.runs, s.count)
		s.box, s.tag = box, piece.Tag
	}
	corner, low := box.Min.Sub(bounds.Min), box.Min.Sub(piece.Box().Min)
	length := spanLength(piece, s.length)
	for done := uint32(0); done < piece.Count; done += length {
		s.words.add(uint32(corner.X), uint32(corner.Y), uint32(box.Dx()), uint32(box.Dy()))
		s.words.add(uint32(low.X), uint32(low.Y), piece.First+done, min(piece.Count-done, length), piece.Tag)
		s.words.addFloats(b.RowsOf(index)...)
		s.words.align()
		s.count++
	}
	s.points += uint64(piece.Count)
}

// spanLength cuts a piece evenly into the fewest spans of at most a length, which is whole quartets.
func spanLength(piece *device.Piece, most int) uint32 {
	count := max(1, (piece.Count+uint32(most)-1)/uint32(most))
	return 4 * uint32(quadsFor(int((piece.Count+count-1)/count)))
}

// byLength orders some pieces of a batch by the length of their spans. Invocations that run side
// by side all wait for the longest.
func byLength(b *device.Batch, indices []int, most int) []int {
	places := make([]int, most+2)
	for _, i := range indices {
		places[spanLength(&b.Pieces[i], most)+1]++
	}
	for length := range most {
		places[length+1] += places[length]
	}
	ordered := make([]int, len(indices))
	for _, i := range indices {
		place := &places[spanLength(&b.Pieces[i], most)]
		ordered[*place] = i
		*place++
	}
	return ordered
}

// cutRuns returns the first span of each run and the span after its last. A run of over most
// spans is cut into equal parts.
func (s *spans) cutRuns(most int) [][2]int32 {
	var runs [][2]int32
	for i, first := range s.runs {
		end := s.count
		if i+1 < len(s.runs) {
			end = s.runs[i+1]
		}
		count := end - first
		parts := (count + most - 1) / most
		for part := range parts {
			runs = append(runs, [2]int32{int32(first + count*part/parts), int32(first + count*(part+1)/parts)})
		}
	}
	return runs
}
