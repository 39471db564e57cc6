package deflated

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
)

// Pixels is rows of RGBA pixels with 8 bits a channel.
type Pixels struct {
	Pix                   []byte
	Stride, Width, Height int
	// Channels is 4, or 3 to leave out alpha.
	Channels int
}

// Deflate compresses the rows as an unfiltered PNG has them, each after a zero byte. It gives
// the same text as Rows would, several times faster: it looks for matches only of whole pixels,
// and reads them where they lie.
func (p Pixels) Deflate() Run {
	if p.Width < leastWidth {
		return Rows(p.Height, p.rowBytes(), p.copyRow)
	}
	return inPieces(p.Height, p.rowBytes(), func(top, bottom int) Run {
		m := matchers.Get().(*matcher)
		defer matchers.Put(m)
		m.begin(p, top)
		for y := range bottom - top {
			m.addRow(y)
		}
		// The pool must not keep the picture alive.
		m.Pix = nil
		return Run{encodeBlock(m.tokens), m.sum.value(), uint64((bottom - top) * p.rowBytes())}
	})
}

func (p Pixels) rowBytes() int { return 1 + p.Width*p.Channels }

func (p Pixels) copyRow(y int, to []byte) {
	to[0] = 0
	for x := range p.Width {
		copy(to[1+x*p.Channels:], p.Pix[y*p.Stride+4*x:][:p.Channels])
	}
}

const (
	// leastWidth is the narrowest picture for a matcher. A narrower one would grow, since the
	// matcher's matches end with their rows.
	leastWidth = 256
	hashBits   = 12
)

// A sighting is where a pixel lies: in the piece's pixels, and in its text.
type sighting struct {
	offset, text uint32
}

// A matcher turns the rows of one piece into tokens.
type matcher struct {
	Pixels
	tokens []token
	sum    adler
	// seen holds the last sighting of a colour, by its hash.
	seen [1 << hashBits]sighting
}

var matchers = sync.Pool{New: func() any { return new(matcher) }}

// begin forgets the last piece, and starts one at a row.
func (m *matcher) begin(p Pixels, top int) {
	m.Pixels = p
	m.Pix = p.Pix[top*p.Stride:]
	m.tokens = m.tokens[:0]
	m.sum = adler{low: 1}
	for i := range m.seen {
		// This lies too far back to be matched.
		m.seen[i] = sighting{0, 1 << 31}
	}
}

// slot returns the place for the sighting of the pixel that begins some bytes.
func (m *matcher) slot(pixel []byte) *sighting {
	return &m.seen[binary.LittleEndian.Uint32(pixel)*0x9e3779b1>>(32-hashBits)]
}

func (m *matcher) addRow(y int) {
	start, end := uint32(y*m.Stride), uint32(y*m.Stride+4*m.Width)
	m.sum.addRow(m.Pix[start:end], m.Channels)
	// No pixel takes more than two tokens.
	m.tokens = append(slices.Grow(m.tokens, 1+2*m.Width), byteToken(0))
	at, channels := sighting{start, uint32(y*m.rowBytes() + 1)}, uint32(m.Channels)
	for {
		var from sighting
		at, from = m.addSingles(at, end)
		rest := m.Pix[at.offset:end]
		if len(rest) < lookAhead {
			m.addTail(rest)
			return
		}
		var count int
		switch {
		case !isRun((*[lookAhead]byte)(rest)):
			// A match stops at the end of its row too, where the text has a byte that is no pixel.
			rowEnd := from.offset - from.offset%uint32(m.Stride) + uint32(4*m.Width)
			count = commonPixels(rest, m.Pix[from.offset:rowEnd])
			m.dropPixel()
			m.addMatch(count, int(at.text-from.text))
		case at.offset > start && at.text-from.text == channels && isRun((*[lookAhead]byte)(m.Pix[from.offset:])):
			// The run began before this pixel.
			count = commonPixels(rest, m.Pix[from.offset:])
			m.dropPixel()
			m.addMatch(count, m.Channels)
		default:
			count = 1 + commonPixels(rest[4:], rest)
			m.addMatch(count-1, m.Channels)
		}
		at = sighting{at.offset + 4*uint32(count), at.text + channels*uint32(count)}
		*m.slot(m.Pix[at.offset-4:]) = sighting{at.offset - 4, at.text - channels}
	}
}

// dropPixel takes back the match of one pixel that addSingles ended with.
func (m *matcher) dropPixel() { m.tokens = m.tokens[:len(m.tokens)-1] }

// lookAhead is the bytes of the three pixels that make a run.
const lookAhead = 12

func isRun(next *[lookAhead]byte) bool {
	return binary.LittleEndian.Uint64(next[:]) == binary.LittleEndian.Uint64(next[4:])
}

// addSingles adds pixels one at a time, each as its bytes or as a match of its last sighting.
// It stops before the last two of a row, or when it has added one that begins a run or a longer
// match. It returns where that pixel is, and where it was seen before.
func (m *matcher) addSingles(at sighting, end uint32) (stop, from sighting) {
	pix, tokens, channels := m.Pix, m.tokens[:cap(m.tokens)], uint32(m.Channels)
	count := len(m.tokens)
	for ; at.offset+lookAhead <= end; at = (sighting{at.offset + 4, at.text + channels}) {
		next := (*[lookAhead]byte)(pix[at.offset : uint(at.offset)+lookAhead])
		seen := m.slot(next[:])
		from = *seen
		*seen = at
		pair := binary.LittleEndian.Uint64(next[:])
		distance := at.text - from.text
		// Each half is 0 if that pixel of the pair matches, and the match is near enough.
		miss := pair ^ binary.LittleEndian.Uint64(pix[from.offset:uint(from.offset)+8]) | uint64((distance-1)/window)
		// Whether one pixel matches cannot be predicted, so both tokens are made, to need no branch.
		t, match := pixelToken(uint32(pair)), matchToken(int(channels), int(distance))
		if uint32(miss) == 0 {
			t = match
		}
		tokens[count] = t
		count++
		if channels == 4 && uint32(miss) != 0 {
			tokens[count] = byteToken(next[3])
			count++
		}
		if miss == 0 || isRun(next) {
			break
		}
	}
	m.tokens = tokens[:count]
	return at, from
}

// addTail adds the last pixels of a row, which are too few for addSingles.
func (m *matcher) addTail(rest []byte) {
	for ; len(rest) > 0; rest = rest[4:] {
		m.tokens = append(m.tokens, pixelToken(binary.LittleEndian.Uint32(rest)))
		if m.Channels == 4 {
			m.tokens = append(m.tokens, byteToken(rest[3]))
		}
	}
}

// addMatch repeats so many pixels from distance bytes before.
func (m *matcher) addMatch(pixels, distance int) {
	length := pixels * m.Channels
	for length > maxMatch {
		part := min(maxMatch, length-minMatch)
		m.tokens = append(m.tokens, matchToken(part, distance))
		length -= part
	}
	m.tokens = append(m.tokens, matchToken(length, distance))
}

// commonPixels counts the pixels that a and b begin alike with.
func commonPixels(a, b []byte) int {
	size, at := min(len(a), len(b)), 0
	for ; at+8 <= size; at += 8 {
		if differ := binary.LittleEndian.Uint64(a[at:]) ^ binary.LittleEndian.Uint64(b[at:]); differ != 0 {
			return at/4 + bits.TrailingZeros64(differ)/32
		}
		// Blank paper makes long matches, which the library compares faster.
		for at%64 == 56 && at+8+256 <= size && string(a[at+8:][:256]) == string(b[at+8:][:256]) {
			at += 256
		}
	}
	if at < size && binary.LittleEndian.Uint32(a[at:]) == binary.LittleEndian.Uint32(b[at:]) {
		at += 4
	}
	return at / 4
}
