package device

import (
	"testing"

	"pgregory.net/rapid"
)

func TestKeysUnpackAndOrderByRank(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rank := rapid.Uint32Range(0, 1<<(DepthBits+ShadeBits)-1).Draw(t, "rank")
		x, y := rapid.Int32().Draw(t, "x"), rapid.Int32().Draw(t, "y")
		key := Key(rank, x, y)
		if r, nx, ny := Unpack(key); r != rank || nx != int(x&3) || ny != int(y&3) {
			t.Fatalf("key %#x unpacks to %d, %d, %d", key, r, nx, ny)
		}
		// The node (1, 1) is nearest the middle of a cell, and so the least of its rank.
		if key < Key(rank, 1, 1) || key >= Key(rank+1, 1, 1) {
			t.Fatalf("key %#x is out of order", key)
		}
	})
}
