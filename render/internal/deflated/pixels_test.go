package deflated

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// anyPixels makes a picture of runs, repeats of earlier pixels and noise.
func anyPixels(t *rapid.T) Pixels {
	p := Pixels{
		Width:    rapid.OneOf(rapid.IntRange(1, 700), rapid.IntRange(leastWidth, 12000)).Draw(t, "width"),
		Height:   rapid.IntRange(1, 40).Draw(t, "height"),
		Channels: rapid.IntRange(3, 4).Draw(t, "channels"),
	}
	p.Stride = 4 * (p.Width + rapid.IntRange(0, 3).Draw(t, "padding"))
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	longest := rapid.SampledFrom([]int{1, 4, 100, 30000}).Draw(t, "longest repeat")
	mask := rapid.SampledFrom([]uint32{0, 0x01000001, 0x03030303, 0xffffffff}).Draw(t, "bits that vary")
	for len(p.Pix) < p.Stride*p.Height {
		p.Pix = binary.LittleEndian.AppendUint32(p.Pix, ^(random.Uint32() & mask))
		distance := []int{4, p.Stride, 4 + 4*random.IntN(12000)}[random.IntN(3)]
		for n := 4 * random.IntN(longest); n > 0 && distance <= len(p.Pix); n-- {
			p.Pix = append(p.Pix, p.Pix[len(p.Pix)-distance])
		}
	}
	p.Pix = slices.Clip(p.Pix[:p.Stride*(p.Height-1)+4*p.Width])
	return p
}

// The standard library checks the Adler-32 too.
func TestTheStandardLibraryInflatesPixels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyPixels(t)
		var want []byte
		for y := range p.Height {
			want = append(want, 0)
			for x := range p.Width {
				want = append(want, p.Pix[y*p.Stride+4*x:][:p.Channels]...)
			}
		}
		run := p.Deflate()
		stream := binary.BigEndian.AppendUint32(slices.Concat([]byte{0x78, 0x5e}, run.Data, []byte(End)), run.Adler)
		r, err := zlib.NewReader(bytes.NewReader(stream))
		if err != nil {
			t.Fatal(err)
		}
		got, err := io.ReadAll(r)
		if err != nil || !bytes.Equal(got, want) || run.Length != uint64(len(want)) {
			t.Fatalf("%d bytes of %d came back, or they differ: %v", len(got), len(want), err)
		}
		if !bytes.Equal(p.Deflate().Data, run.Data) {
			t.Fatal("the bytes depend on what was compressed before")
		}
	})
}

func TestHuffmanCodesAreCompleteAndWithinTheLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.SampledFrom([]uint32{7, 15}).Draw(t, "limit")
		var counts []uint32
		for _, power := range rapid.SliceOfN(rapid.IntRange(0, 24), 2, 100).Draw(t, "powers") {
			counts = append(counts, 1<<power>>1)
		}
		kraft := 0
		for symbol, c := range huffman(counts, limit) {
			if c.length > limit || c.length == 0 && counts[symbol] > 0 {
				t.Fatalf("symbol %d has %d bits", symbol, c.length)
			}
			if c.length > 0 {
				kraft += 1 << (limit - c.length)
			}
		}
		if kraft != 1<<limit {
			t.Fatalf("the codes fill %d of %d", kraft, 1<<limit)
		}
	})
}
