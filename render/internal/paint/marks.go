package paint

import (
	"image"
	"math/bits"
	"slices"

	"github.com/frondlab/frond/render/internal/device"
)

// A mark is a cell with ink. From the top, it holds the cell's key in 32 bits, the flag
// innerMark, the cell's row in 15 bits, and its column in 16.
type mark uint64

const (
	// innerMark is set if the four cells around a mark have ink of no greater rank.
	innerMark mark = 1 << 31
	// rankShift is where a mark's rank begins: a key has four bits below its rank.
	rankShift = 32 + 4
	// places is how many nodes a pixel has.
	places = device.NodesPerPixel * device.NodesPerPixel
)

func (m mark) rank() uint32 { return uint32(m >> rankShift) }

func (m mark) cell() (x, y int) { return int(m & 0xffff), int(m >> 16 & 0x7fff) }

func (m mark) pixel() (x, y int) {
	return int(m & 0xffff / device.CellsPerPixel), int(m >> 16 & 0x7fff / device.CellsPerPixel)
}

// place numbers the mark's node within its pixel: the low four bits of the key, then
// whether the cell is on the right, then whether it is below.
func (m mark) place() int { return int(m>>32&15 | m&1<<4 | m>>11&32) }

// nodeOf returns the node of a pixel that has a place.
func nodeOf(place int) (x, y int) {
	_, x, y = device.Unpack(uint32(place))
	return x + place>>4&1*device.NodesPerCell, y + place>>5*device.NodesPerCell
}

// A markList is the marks of a rectangle of cells. It keeps its memory from one to the next.
type markList struct {
	marks, spare []mark
	// groups is the position of the first cell of each group that has ink.
	groups []uint32
}

// groupCells is how many neighbouring cells of a row are tested for ink at once.
const groupCells = 8

// gather lists the marks of a rectangle that begins at keys[0], and whose rows are stride apart.
// A processor cannot predict where the ink is, so the main loops do not branch on it: each
// writes every item, and moves on only past those that it keeps.
func (l *markList) gather(keys []uint32, stride int, size image.Point) {
	whole := size.X / groupCells * groupCells
	most := whole / groupCells * size.Y
	groups := slices.Grow(l.groups[:0], most)[:most]
	found := 0
	for y := range size.Y {
		found += findGroups(groups[found:], keys[y*stride:][:whole], uint32(y)<<16)
	}
	l.groups = groups[:found]
	l.marks = slices.Grow(l.marks[:0], found*groupCells)[:found*groupCells]
	l.marks = l.marks[:openGroups(l.marks, l.groups, keys, stride)]
	// The cells at the end of each row are too few for a group.
	for y := range size.Y {
		for x, key := range keys[y*stride+whole : y*stride+size.X] {
			if key != device.Blank {
				l.marks = append(l.marks, mark(key)<<32|mark(y)<<16|mark(whole+x))
			}
		}
	}
}

// findGroups writes the position of each group of a row that has ink, and counts them. The
// row begins at the position start.
func findGroups(to, row []uint32, start uint32) (found int) {
	for x := 0; x <= len(row)-groupCells; x += groupCells {
		g := (*[groupCells]uint32)(row[x : x+groupCells])
		to[found] = start + uint32(x)
		found += int(countInk(g[0] & g[1] & g[2] & g[3] & g[4] & g[5] & g[6] & g[7]))
	}
	return found
}

// openGroups writes the marks of some groups, and counts them.
func openGroups(to []mark, groups, keys []uint32, stride int) (found int) {
	for _, position := range groups {
		at := mark(position)
		x, y := at.cell()
		g := (*[groupCells]uint32)(keys[y*stride+x : y*stride+x+groupCells])
		next := (*[groupCells]mark)(to[found : found+groupCells])
		n := keep(next, 0, g[0], at)
		n = keep(next, n, g[1], at+1)
		n = keep(next, n, g[2], at+2)
		n = keep(next, n, g[3], at+3)
		n = keep(next, n, g[4], at+4)
		n = keep(next, n, g[5], at+5)
		n = keep(next, n, g[6], at+6)
		n = keep(next, n, g[7], at+7)
		found += int(n)
	}
	return found
}

// keep writes a cell as mark number n. It returns the number of the next mark, which is n again
// if the cell is blank.
func keep(to *[groupCells]mark, n uint64, key uint32, at mark) uint64 {
	to[n%groupCells] = mark(key)<<32 | at
	return n + countInk(key)
}

// countInk is 0 for a blank key. For any other the difference is negative, and so it is 1.
func countInk(key uint32) uint64 { return (uint64(key) - uint64(device.Blank)) >> 63 }

// flagInner sets innerMark where it holds, except at the rectangle's edge. Its arguments are gather's.
func (l *markList) flagInner(keys []uint32, stride int, size image.Point) {
	for i, m := range l.marks {
		x, y := m.cell()
		if x == 0 || x == size.X-1 || y == 0 || y == size.Y-1 {
			continue
		}
		if at := y*stride + x; max(keys[at-1], keys[at+1], keys[at-stride], keys[at+stride])>>4 <= m.rank() {
			l.marks[i] |= innerMark
		}
	}
}

// varying returns the bits in which the marks' ranks are not all alike.
func (l *markList) varying() uint32 {
	var differences mark
	first := l.marks[0]
	for _, m := range l.marks {
		differences |= m ^ first
	}
	return differences.rank()
}

// digits is how many values one pass of sort tells apart.
const digits = 1 << 10

// sort puts the least rank first. It is a radix sort by only the bits that vary.
func (l *markList) sort(varying uint32) {
	for varying != 0 {
		low := bits.TrailingZeros32(varying)
		mask := uint32(1)<<bits.Len32(varying>>low%digits) - 1
		varying &^= mask << low
		l.spare = slices.Grow(l.spare[:0], len(l.marks))[:len(l.marks)]
		sortByDigit(l.spare, l.marks, uint(rankShift+low), mask)
		l.marks, l.spare = l.spare, l.marks
	}
}

// sortByDigit is a stable counting sort by the bits m>>shift & mask. Neighbouring marks often
// share a counter, and each must wait for the last, so it works from both ends at once.
func sortByDigit(to, from []mark, shift uint, mask uint32) {
	digit := func(m mark) uint32 { return uint32(m>>(shift%64)) & mask % digits }
	var fronts, backs [digits]uint32
	half := len(from) / 2
	last := len(from) - 1
	for i, m := range from[:half] {
		fronts[digit(m)]++
		backs[digit(from[last-i])]++
	}
	if len(from)%2 == 1 {
		fronts[digit(from[half])]++
	}
	var placed uint32
	for d := range mask + 1 {
		count := fronts[d] + backs[d]
		fronts[d] = placed
		placed += count
		backs[d] = placed
	}
	for i, m := range from[:half] {
		front := &fronts[digit(m)]
		to[*front] = m
		*front++
		other := from[last-i]
		back := &backs[digit(other)]
		*back--
		to[*back] = other
	}
	if len(from)%2 == 1 {
		to[fronts[digit(from[half])]] = from[half]
	}
}
