package device

import "image"

// The rows of a piece. A flat batch has only the first two.
const (
	RowX = iota
	RowY
	RowValue
	RowW
	RowDepth
	DeepRows
	FlatRows = RowValue
)

const (
	// MaxPiecePoints is the most points in one piece.
	MaxPiecePoints = 1 << 16
	// PatchPixels is the largest box whose counters fit in the shared memory of a workgroup, or
	// in the first-level cache of a core. Most pieces of density are no larger.
	PatchPixels = 64 * 64
	// ShadeBits index the colours. The rank of a deep point of ink is a depth, and then these.
	ShadeBits = 10
	// Shades is how many colours a value can have.
	Shades = 1 << ShadeBits
	// DepthBits is the width of a depth.
	DepthBits = 16
	// Nearest is the least W that is seen.
	Nearest = 0.125
)

// A Piece is a run of sown points, and the box that they may be plotted in. Its rows take a point
// to q. If 0 ≤ q < Size, the point is plotted at Origin + ⌊q⌋. The unit is the pixel for density
// and the node for ink.
//
// Neighbouring pieces of density often have the same box and tag, and can share a patch.
type Piece struct {
	Origin, Size [2]int32
	// First is the index of the first point in the sowing, and Count the number of points.
	First, Count uint32
	// Tag is the rank of flat ink, or the colour of density as 0xRRGGBB.
	Tag uint32
}

// Box is where the piece can plot.
func (p *Piece) Box() image.Rectangle {
	x, y := int(p.Origin[0]), int(p.Origin[1])
	return image.Rect(x, y, x+int(p.Size[0]), y+int(p.Size[1]))
}

// A Batch is pieces that take their points from one sowing.
type Batch struct {
	Sowing *Sowing
	Pieces []Piece
	// Rows holds those of each piece in turn. A row has a factor for each coordinate of a sown
	// point, and then a constant. Its value is summed in float32, from the constant and then
	// through the coordinates in order, with no product fused to a sum, so that every device
	// rounds alike.
	Rows []float32
	// Deep is set if a piece has DeepRows. Then q is (X/W, Y/W), and a point is seen only if
	// W > Nearest and 0 ≤ Depth < 2^DepthBits. Its shade is Value, clamped to the Shades and
	// rounded down, and its rank in ink is ⌊Depth⌋·Shades + shade.
	Deep bool
	// Palette, if not nil, has a colour for each shade, which a deep point of density takes in
	// place of its piece's.
	Palette []uint32
}

// Stride is how many numbers of Rows each piece has.
func (b *Batch) Stride() int {
	if b.Deep {
		return DeepRows * (b.Sowing.Game.Width() + 1)
	}
	return FlatRows * (b.Sowing.Game.Width() + 1)
}

// RowsOf returns the rows of one piece.
func (b *Batch) RowsOf(piece int) []float32 { return b.Rows[piece*b.Stride():][:b.Stride()] }

// Points is the sum over the pieces.
func (b *Batch) Points() uint64 {
	sum := uint64(0)
	for i := range b.Pieces {
		sum += uint64(b.Pieces[i].Count)
	}
	return sum
}
