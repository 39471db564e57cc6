package deflated

import "encoding/binary"

const adlerModulus = 65521

// An adler is an Adler-32 in the making: low is 1 plus the sum of the bytes, and high is the
// sum of low after each byte.
type adler struct {
	low, high uint64
}

func (a *adler) value() uint32 { return uint32(a.high<<16 | a.low) }

// addRow adds a zero byte, and then the first 3 or all 4 channels of each pixel of a row.
func (a *adler) addRow(row []byte, channels int) {
	// A chunk is as long as lets its sums fit in 16 bits.
	const chunk = 128
	low, high := a.low, a.high+a.low
	for ; len(row) >= chunk; row = row[chunk:] {
		sum, weighted := chunkSums((*[chunk]byte)(row), uint64(channels))
		high += uint64(chunk/4*channels)*low + weighted
		low += sum
	}
	for ; len(row) > 0; row = row[4:] {
		for _, b := range row[:channels] {
			low += uint64(b)
			high += low
		}
	}
	a.low, a.high = low%adlerModulus, high%adlerModulus
}

// chunkSums returns the sum of the bytes that are kept of 32 pixels, and their sum when each is
// weighted by its place from the end.
func chunkSums(chunk *[128]byte, channels uint64) (sum, weighted uint64) {
	// Two pixels are added at a time. Red and blue have 16 bits each in evens, and green and
	// alpha in odds. The totals add those up after each pair.
	const lanes = 0x00ff00ff00ff00ff
	var evens, odds, evenTotals, oddTotals uint64
	for at := 0; at < len(chunk); at += 16 {
		first, second := binary.LittleEndian.Uint64(chunk[at:]), binary.LittleEndian.Uint64(chunk[at+8:])
		evenTotals += 2*evens + first&lanes
		oddTotals += 2*odds + first>>8&lanes
		evens += first&lanes + second&lanes
		odds += first>>8&lanes + second>>8&lanes
	}
	if channels == 3 {
		const greens = 0x0000ffff0000ffff
		odds &= greens
		oddTotals &= greens
	}
	sum = laneSum(evens + odds)
	// A byte counts once for each byte of the later pairs, and of its own pair from itself on.
	both := evens + odds
	inFirst, inBlueOrAlpha := both&0xffff+both>>16&0xffff, both>>16&0xffff+both>>48
	weighted = channels*(2*laneSum(evenTotals+oddTotals)+sum+inFirst) - 2*inBlueOrAlpha - laneSum(odds)
	return sum, weighted
}

// laneSum adds the four 16-bit parts of a word.
func laneSum(v uint64) uint64 {
	v = v&0x0000ffff0000ffff + v>>16&0x0000ffff0000ffff
	return v&0xffffffff + v>>32
}
