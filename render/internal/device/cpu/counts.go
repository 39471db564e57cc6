package cpu

import (
	"sync"

	"github.com/frondlab/frond/render/internal/device"
)

// counts is the accumulator of density. It has a lock for each stripe of rows in place of atomics,
// so that the processor can wait for many pixels' memory at once.
type counts struct {
	canvas  device.Canvas
	words   []uint32
	stripes [64]struct {
		sync.Mutex
		_ [56]byte // keeps each to a cache line
	}
	carrying sync.Mutex
	carries  []uint32
}

// A hand holds the lock of at most one stripe.
type hand struct{ held *sync.Mutex }

// reach locks a row of the tile.
func (h *hand) reach(c *counts, row int) {
	const stripeRows = 8
	stripe := &c.stripes[uint(row)/stripeRows%uint(len(c.stripes))].Mutex
	if stripe != h.held {
		h.release()
		stripe.Lock()
		h.held = stripe
	}
}

func (h *hand) release() {
	if h.held != nil {
		h.held.Unlock()
		h.held = nil
	}
}

// sumsOf is what one point of a colour adds to a pixel.
func sumsOf(colour uint32) [4]uint32 {
	return [4]uint32{1, colour >> 16 & 255, colour >> 8 & 255, colour & 255}
}

// deposit adds to a pixel whose row is locked.
func (c *counts) deposit(pixel int, count, red, green, blue uint32) {
	if !c.canvas.Colour {
		c.add(pixel, count)
		return
	}
	c.add(4*pixel, count)
	c.add(4*pixel+1, red)
	c.add(4*pixel+2, green)
	c.add(4*pixel+3, blue)
}

func (c *counts) add(at int, amount uint32) {
	c.words[at] += amount
	if c.words[at] < amount {
		c.carry(at)
	}
}

func (c *counts) carry(at int) {
	c.carrying.Lock()
	defer c.carrying.Unlock()
	c.carries = append(c.carries, uint32(at))
}
