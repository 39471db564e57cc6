package device

// Ink positions are rounded to a lattice of nodes. The accumulator has one
// word for each cell of 4×4 nodes, and keeps the least key to reach it.
const (
	NodesPerPixel = 8
	NodesPerCell  = 4
	CellsPerPixel = NodesPerPixel / NodesPerCell

	// Blank is the word of a cell that has no ink.
	Blank = ^uint32(0)
)

// Key packs a rank and a node's place within its cell. The least rank wins a
// cell, and then the node nearest the middle, which keeps the points of a curve
// evenly spaced. It is the twin of inkKey in shaders/key.glsl.
func Key(rank uint32, x, y int32) uint32 {
	nx, ny := uint32(x)&3, uint32(y)&3
	sideX, sideY := nx>>1, ny>>1
	outerX, outerY := ^(nx^sideX)&1, ^(ny^sideY)&1
	return rank<<4 | outerX<<3 | outerY<<2 | sideX<<1 | sideY
}

// Unpack undoes Key: x and y are the node's place within its cell.
func Unpack(key uint32) (rank uint32, x, y int) {
	sideX, sideY := key>>1&1, key&1
	outerX, outerY := key>>3&1, key>>2&1
	return key >> 4, int(sideX<<1 | ^(outerX^sideX)&1), int(sideY<<1 | ^(outerY^sideY)&1)
}
