package deflated

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The limits and alphabets of deflate (RFC 1951).
const (
	minMatch, maxMatch = 3, 258
	window             = 1 << 15
	endOfBlock         = 256
	literalSymbols     = 286
	distanceSymbols    = 30
)

// Tokens name the entries of one table of codes. It begins with the 256 bytes.
const (
	// lengthEntry+n is a match of n bytes, with its extra bits.
	lengthEntry = 256
	// distanceEntry+s is the distance symbol s.
	distanceEntry = lengthEntry + maxMatch + 1
	// zerosEntry+n is n zero bits, which a token's extra bits are laid over.
	zerosEntry = distanceEntry + distanceSymbols
	entries    = 1024
)

// A token is up to three bytes, or a match. Both are three entries, so that they are written
// alike. The entries have 16 bits each, the first lowest, and the top 16 are extra bits.
type token uint64

func (t token) entry(i int) token { return t >> (16 * i) % entries }

func byteToken(b byte) token { return token(b) | zerosEntry<<16 | zerosEntry<<32 }

// pixelToken is the three low bytes of a pixel.
func pixelToken(pixel uint32) token {
	return token(pixel&0xff) | token(pixel&0xff00)<<8 | token(pixel&0xff0000)<<16
}

// matchToken repeats length bytes from distance bytes before.
func matchToken(length, distance int) token {
	d := token(distance - 1)
	extraBits := token(bits.Len32(uint32(d)|2)-2) & 15
	symbol := 2*extraBits + d>>extraBits
	return lengthEntry + token(length) | (distanceEntry+symbol)<<16 | (zerosEntry+extraBits)<<32 | d&(1<<extraBits-1)<<48
}

// lengthSymbol returns the symbol and the extra bits of a match's length.
func lengthSymbol(length int) (symbol uint32, extra code) {
	if length == maxMatch {
		return literalSymbols - 1, code{}
	}
	n := uint32(length - minMatch)
	extraBits := uint32(bits.Len32(n|4) - 3)
	return endOfBlock + 1 + 4*extraBits + n>>extraBits, code{n & (1<<extraBits - 1), extraBits}
}

// A bitWriter fills a buffer, which must have 8 bytes more than are written.
type bitWriter struct {
	buffer []byte
	// whole counts the finished bytes. pending holds the count bits that follow them.
	whole   int
	pending uint64
	count   uint32
}

// put writes up to 56 bits.
func (w *bitWriter) put(value uint64, length uint32) {
	pending, count := w.pending|value<<(w.count&63), w.count+length
	binary.LittleEndian.PutUint64(w.buffer[w.whole:], pending)
	w.whole += int(count / 8)
	w.pending, w.count = pending>>(count&56), count%8
}

func (w *bitWriter) putCode(c code) { w.put(uint64(c.bits), c.length) }

// encodeBlock returns the tokens as one block with its own Huffman codes, and then an empty
// stored block, which ends on a byte.
func encodeBlock(tokens []token) []byte {
	var counts [entries]uint32
	for _, t := range tokens {
		counts[t.entry(0)]++
		counts[t.entry(1)]++
		counts[t.entry(2)]++
	}
	var literalCounts [literalSymbols]uint32
	copy(literalCounts[:], counts[:lengthEntry])
	literalCounts[endOfBlock] = 1
	for length := minMatch; length <= maxMatch; length++ {
		symbol, _ := lengthSymbol(length)
		literalCounts[symbol] += counts[lengthEntry+length]
	}
	literals, distances := huffman(literalCounts[:], 15), huffman(counts[distanceEntry:zerosEntry], 15)

	var table [entries]code
	copy(table[:], literals[:endOfBlock])
	for length := minMatch; length <= maxMatch; length++ {
		symbol, extra := lengthSymbol(length)
		c := literals[symbol]
		table[lengthEntry+length] = code{c.bits | extra.bits<<c.length, c.length + extra.length}
	}
	copy(table[distanceEntry:], distances)
	for n := range uint32(14) {
		table[zerosEntry+n].length = n
	}

	// The header takes at most 7 bits for each symbol's length, and the rest is a few bytes.
	size := 8 * (literalSymbols + distanceSymbols + 32)
	for entry, count := range &counts {
		size += int(count * table[entry].length)
	}
	w := &bitWriter{buffer: make([]byte, size/8)}
	w.putHeader(literals, distances)
	w.putTokens(tokens, &table)
	w.putCode(literals[endOfBlock])
	w.put(0, 3)
	w.put(0, -w.count%8)
	w.put(0xffff0000, 32)
	return w.buffer[:w.whole]
}

// putTokens is put for each token, with the writer's state in local variables for speed.
func (w *bitWriter) putTokens(tokens []token, table *[entries]code) {
	buffer, whole, pending, count := w.buffer, w.whole, w.pending, w.count
	for _, t := range tokens {
		first, second, third := &table[t.entry(0)], &table[t.entry(1)], &table[t.entry(2)]
		pending |= uint64(first.bits) << (count & 63)
		count += first.length
		pending |= uint64(second.bits) << (count & 63)
		count += second.length
		pending |= uint64(third.bits|uint32(t>>48)) << (count & 63)
		count += third.length
		binary.LittleEndian.PutUint64(buffer[whole:whole+8], pending)
		whole += int(count / 8)
		pending >>= count & 56
		count %= 8
	}
	w.whole, w.pending, w.count = whole, pending, count
}

// putHeader begins a block that is not final, and gives the lengths of its codes.
func (w *bitWriter) putHeader(literals, distances []code) {
	steps := lengthSteps(slices.Concat(literals, distances))
	order := [...]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	var counts [len(order)]uint32
	for _, s := range steps {
		counts[s.symbol]++
	}
	codes := huffman(counts[:], 7)
	w.put(0b100, 3)
	w.put(literalSymbols-257, 5)
	w.put(distanceSymbols-1, 5)
	w.put(uint64(len(order)-4), 4)
	for _, symbol := range order {
		w.put(uint64(codes[symbol].length), 3)
	}
	for _, s := range steps {
		w.putCode(codes[s.symbol])
		w.putCode(s.extra)
	}
}

// A lengthStep gives the length of one code, or repeats a length.
type lengthStep struct {
	symbol uint32
	extra  code
}

// lengthSteps lists the lengths of some codes, with their runs shortened.
func lengthSteps(codes []code) []lengthStep {
	const repeatLast, fewZeros, manyZeros = 16, 17, 18
	steps := make([]lengthStep, 0, len(codes))
	for at := 0; at < len(codes); {
		length, run := codes[at].length, 1
		for at+run < len(codes) && run < 138 && codes[at+run].length == length {
			run++
		}
		switch {
		case length == 0 && run >= 11:
			steps = append(steps, lengthStep{manyZeros, code{uint32(run - 11), 7}})
		case length == 0 && run >= 3:
			steps = append(steps, lengthStep{fewZeros, code{uint32(run - 3), 3}})
		case run >= 3 && at > 0 && codes[at-1].length == length:
			run = min(run, 6)
			steps = append(steps, lengthStep{repeatLast, code{uint32(run - 3), 2}})
		default:
			run = 1
			steps = append(steps, lengthStep{symbol: length})
		}
		at += run
	}
	return steps
}
