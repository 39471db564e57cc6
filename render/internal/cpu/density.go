package cpu

import (
	"context"
	"image"
	"iter"
	"slices"
	"sync"

	"github.com/frondlab/frond/render/internal/kernel"
)

const (
	// maxPatch is the most pixels that a thread counts by itself.
	maxPatch = 1 << 22
	// patchPoints keeps 255 times a patch's count within 32 bits.
	patchPoints = 1<<24 - kernel.MaxJobPoints
)

// counts is the twin of shaders/counts.glsl. It has a lock for each stripe of rows in
// place of atomics, so that the processor can wait for many pixels' memory at once.
type counts struct {
	kernel.Accumulator
	tile     image.Rectangle
	channels int
	stripes  [64]struct {
		sync.Mutex
		_ [56]byte // keeps each to a cache line
	}
	lock sync.Mutex // for all but Words
}

// A hand holds the lock of at most one stripe.
type hand struct{ held *sync.Mutex }

func (h *hand) release() {
	if h.held != nil {
		h.held.Unlock()
		h.held = nil
	}
}

func (c *counts) add(at int, amount uint32) {
	if c.Words[at] += amount; c.Words[at] < amount {
		c.carry(at)
	}
}

func (c *counts) carry(at int) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.Carries = append(c.Carries, uint32(at))
}

// deposit adds points of one colour to a pixel, and returns how many of them
// were in the tile. The caller releases the hand when it has no more.
func (c *counts) deposit(h *hand, x, y int, points, colour uint32) uint64 {
	return c.depositSums(h, x, y, [4]uint32{points, points * (colour >> 16 & 255), points * (colour >> 8 & 255), points * (colour & 255)})
}

func (c *counts) depositSums(h *hand, x, y int, sums [4]uint32) uint64 {
	const stripeRows = 8
	if !image.Pt(x, y).In(c.tile) {
		return 0
	}
	if stripe := &c.stripes[uint(y)/stripeRows%uint(len(c.stripes))].Mutex; stripe != h.held {
		h.release()
		stripe.Lock()
		h.held = stripe
	}
	at := ((y-c.tile.Min.Y)*c.tile.Dx() + x - c.tile.Min.X) * c.channels
	for channel, sum := range sums[:c.channels] {
		c.add(at+channel, sum)
	}
	return uint64(sums[0])
}

// A counter is one thread. It counts jobs with the same box and colour in a
// patch of its own, so threads meet once a pixel, not once a point.
type counter struct {
	*player
	hand
	out            *counts
	patch          []uint32 // its last word counts the points outside the box
	box            image.Rectangle
	colour, held   uint32
	played, landed uint64
	// tints holds the sums of red, green and blue for each word of the patch, if the points
	// have colours of their own. Each has 21 bits of a word, and spills when they may be full.
	tinted bool
	tints  []uint64
}

// tintPoints is how many points a word of tints holds.
const tintPoints = 1 << 13

// countTinted is increment for points that have colours of their own.
func (c *counter) countTinted(places []uint32) {
	for i, place := range places {
		colour := uint64(c.runner.Palette[c.runner.tags[i]%kernel.Shades])
		c.tints[place] += colour>>16<<42 | colour>>8&255<<21 | colour&255
		if c.patch[place]++; c.patch[place] == tintPoints {
			c.spill(place)
			c.release()
		}
	}
}

// spill moves one word of the patch to the accumulator.
func (c *counter) spill(place uint32) {
	width, points := uint32(c.box.Dx()), c.patch[place]
	x, y := c.box.Min.X+int(place%width), c.box.Min.Y+int(place/width)
	if !c.tinted {
		c.landed += c.out.deposit(&c.hand, x, y, points, c.colour)
		return
	}
	if t := c.tints[place]; y < c.box.Max.Y {
		c.landed += c.out.depositSums(&c.hand, x, y, [4]uint32{points, uint32(t >> 42), uint32(t>>21) & (1<<21 - 1), uint32(t) & (1<<21 - 1)})
	}
	c.patch[place], c.tints[place] = 0, 0
}

func (c *counter) count(job *kernel.Job) {
	box := job.Box()
	area := box.Dx() * box.Dy()
	if box != c.box || job.Tag != c.colour && c.out.channels > 1 || c.held > patchPoints {
		c.flush()
	}
	switch {
	case c.held > 0 || area <= min(maxPatch, 16*int(job.Points)):
		c.patch = slices.Grow(c.patch[:0], area+1)[:area+1]
		c.box, c.colour, c.held = box, job.Tag, c.held+job.Points
		use := func(places []uint32) { increment(c.patch, places) }
		if c.tinted {
			c.tints, use = slices.Grow(c.tints[:0], area+1)[:area+1], c.countTinted
		}
		c.played += c.play(job, uint32(box.Dx()), uint32(area), use)
	default:
		c.played += c.play(job, 1<<16, kernel.Blank, func(places []uint32) {
			for i, place := range places {
				colour := job.Tag
				if c.tinted {
					colour = c.runner.Palette[c.runner.tags[i]%kernel.Shades]
				}
				if place != kernel.Blank {
					c.landed += c.out.deposit(&c.hand, box.Min.X+int(place&0xffff), box.Min.Y+int(place>>16), 1, colour)
				}
			}
			c.release()
		})
	}
}

func increment(patch, places []uint32) {
	for ; len(places) >= 4; places = places[4:] {
		a, b, c, d := places[0], places[1], places[2], places[3]
		patch[a]++
		patch[b]++
		patch[c]++
		patch[d]++
	}
	for _, place := range places {
		patch[place]++
	}
}

// flush empties the patch into the accumulator.
func (c *counter) flush() {
	if c.held == 0 {
		return
	}
	// A curve leaves most of its patch empty, so that is passed over eight words at a time.
	counts := c.patch[:len(c.patch)-1]
	for at := 0; at < len(counts); at += 8 {
		if rest := counts[at:]; len(rest) >= 8 && rest[0]|rest[1]|rest[2]|rest[3]|rest[4]|rest[5]|rest[6]|rest[7] == 0 {
			continue
		}
		for i, points := range counts[at:min(at+8, len(counts))] {
			if points > 0 {
				c.spill(uint32(at + i))
			}
		}
	}
	c.release()
	clear(c.patch)
	clear(c.tints)
	c.held = 0
}

// Density implements kernel.Backend.
func (b *backend) Density(ctx context.Context, w *kernel.Work) (kernel.Accumulator, error) {
	out := &counts{tile: w.Tile, channels: w.Channels()}
	out.Words = b.fill(w.Tile.Dx()*w.Tile.Dy()*w.Channels(), 0)
	err := share(ctx, w.Jobs, w.Points, reporting(w), func(jobs iter.Seq[*kernel.Job]) {
		c := counter{player: b.newPlayer(w.Game), out: out, tinted: w.Tinted()}
		for job := range jobs {
			c.count(job)
		}
		c.flush()
		out.lock.Lock()
		defer out.lock.Unlock()
		out.Played, out.Missed = out.Played+c.played, out.Missed+c.played-c.landed
	})
	return out.Accumulator, err
}
