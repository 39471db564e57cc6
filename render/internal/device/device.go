// Package device is the contract between the planner and the back ends: the records that cross
// to a device, and what a device must do with them. It imports no other stage.
//
// A device works in two stages. It sows clouds of points by the chaos game, and splats each
// piece: it takes a run of a cloud through the piece's rows, and plots what comes out.
package device

import (
	"context"
	"image"
	"time"
)

// A Device draws one tile at a time, from Begin to Finish. What it draws does not depend on the
// order of the pieces, nor on how they are divided into batches. One goroutine at a time may
// use it, and a slice that it returns is valid until the next call.
type Device interface {
	// Name is that of the hardware or driver.
	Name() string
	// Begin makes a blank accumulator.
	Begin(c Canvas) error
	// Splat plots a batch, and keeps no reference to its pieces or rows. It first sows the
	// batch's clouds, unless they are the ones that it sowed last.
	Splat(ctx context.Context, b *Batch) error
	// Ceilings returns, by rows, the greatest key so far in each block of a tile of ink. Blocks
	// begin at the tile's corner, and those at its far edges are cut short.
	Ceilings() ([]uint32, error)
	// Finish returns the tile.
	Finish() (Accumulator, error)
	// Sown returns the points of a sowing, so that they can be checked. Coordinate k of point i
	// is at k·Size + i.
	Sown(s *Sowing) ([]float32, error)
	Close()
}

// Block is the side, in cells, of the squares that Ceilings reports on.
const Block = 8

// A Canvas describes an accumulator.
type Canvas struct {
	// Tile is in cells for ink, and in pixels for density.
	Tile image.Rectangle
	Ink  bool
	// Colour is set if density sums its points' colours too.
	Colour bool
}

// Channels is the number of words for each cell or pixel.
func (c Canvas) Channels() int {
	if c.Colour {
		return 4
	}
	return 1
}

// Words is the length of the accumulator.
func (c Canvas) Words() int { return c.Tile.Dx() * c.Tile.Dy() * c.Channels() }

// Blocks is how many there are across and down.
func (c Canvas) Blocks() image.Point { return c.Tile.Size().Add(image.Pt(Block-1, Block-1)).Div(Block) }

// Bounds is the tile in the unit of the pieces.
func (c Canvas) Bounds() image.Rectangle {
	if c.Ink {
		return image.Rectangle{c.Tile.Min.Mul(NodesPerCell), c.Tile.Max.Mul(NodesPerCell)}
	}
	return c.Tile
}

// An Accumulator is a finished tile.
type Accumulator struct {
	// Words runs by rows. For ink it has a key for each cell. For density it has for each pixel
	// the count and, in colour, sums of red, green and blue.
	Words []uint32
	// Carries lists an index of Words once for each time that word has wrapped.
	Carries []uint32
	// Played counts the points that the device splatted, and Missed, for density, those of them
	// that it did not plot.
	Played, Missed uint64
	// Draws counts draw calls and dispatches, and DeviceTime sums GL's timer queries.
	Draws      int
	DeviceTime time.Duration
}
