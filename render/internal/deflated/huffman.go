package deflated

import (
	"math/bits"
	"slices"
)

// A code is some bits of the stream, the first of them lowest.
type code struct {
	bits, length uint32
}

// huffman returns deflate's canonical code for symbols that occur so many times each, with no
// code longer than limit. A symbol that does not occur has none, unless fewer than two do:
// some decoders refuse a code that is not complete.
func huffman(counts []uint32, limit uint32) []code {
	// A leaf is a count, with its symbol in the low 16 bits.
	leaves := make([]uint64, 0, len(counts))
	for symbol, count := range counts {
		if count > 0 {
			leaves = append(leaves, uint64(count)<<16|uint64(symbol))
		}
	}
	for symbol := 0; len(leaves) < 2; symbol++ {
		if counts[symbol] == 0 {
			leaves = append(leaves, 1<<16|uint64(symbol))
		}
	}
	slices.Sort(leaves)
	// Raising the counts of the rarest symbols flattens the tree, and costs few bits.
	depths := leafDepths(leaves, 1)
	for least := uint64(2); slices.Max(depths) > limit; least *= 2 {
		depths = leafDepths(leaves, least)
	}
	codes := make([]code, len(counts))
	var perLength, next [17]uint32
	for i, leaf := range leaves {
		codes[uint16(leaf)].length = depths[i]
		perLength[depths[i]]++
	}
	for length := range limit {
		next[length+1] = (next[length] + perLength[length]) << 1
	}
	for symbol, c := range codes {
		if c.length > 0 {
			codes[symbol].bits = bits.Reverse32(next[c.length]) >> (32 - c.length)
			next[c.length]++
		}
	}
	return codes
}

// leafDepths returns the depth of each sorted leaf in Huffman's tree, with every count raised
// to at least least.
func leafDepths(leaves []uint64, least uint64) []uint32 {
	// The leaves come first, and then the inner nodes, which are made in order of weight.
	n := len(leaves)
	weights, parents := make([]uint64, 2*n-1), make([]uint16, 2*n-1)
	for i, leaf := range leaves {
		weights[i] = max(leaf>>16, least)
	}
	leaf, inner := 0, n
	for node := n; node < len(weights); node++ {
		for range 2 {
			lightest := &inner
			if leaf < n && (inner == node || weights[leaf] <= weights[inner]) {
				lightest = &leaf
			}
			weights[node] += weights[*lightest]
			parents[*lightest] = uint16(node)
			*lightest++
		}
	}
	depths := make([]uint32, len(weights))
	for node := len(weights) - 2; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
	}
	return depths[:n]
}
