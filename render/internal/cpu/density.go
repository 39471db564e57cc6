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
	c.add(at, points)
	for channel := 1; channel < c.channels; channel++ {
		c.add(at+channel, points*(colour>>(24-8*channel)&255))
	}
	return uint64(points)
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
		c.played += c.play(job, uint32(box.Dx()), uint32(area), func(places []uint32) { increment(c.patch, places) })
	default:
		c.played += c.play(job, 1<<16, kernel.Blank, func(places []uint32) {
			for _, place := range places {
				if place != kernel.Blank {
					c.landed += c.out.deposit(&c.hand, box.Min.X+int(place&0xffff), box.Min.Y+int(place>>16), 1, job.Tag)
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
	width, counts := uint32(c.box.Dx()), c.patch[:len(c.patch)-1]
	for at := 0; at < len(counts); at += 8 {
		if rest := counts[at:]; len(rest) >= 8 && rest[0]|rest[1]|rest[2]|rest[3]|rest[4]|rest[5]|rest[6]|rest[7] == 0 {
			continue
		}
		for i, points := range counts[at:min(at+8, len(counts))] {
			if place := uint32(at + i); points > 0 {
				c.landed += c.out.deposit(&c.hand, c.box.Min.X+int(place%width), c.box.Min.Y+int(place/width), points, c.colour)
			}
		}
	}
	c.release()
	clear(c.patch)
	c.held = 0
}

// Density implements kernel.Backend.
func (b *backend) Density(ctx context.Context, w *kernel.Work) (kernel.Accumulator, error) {
	out := &counts{tile: w.Tile, channels: w.Channels()}
	out.Words = b.fill(w.Tile.Dx()*w.Tile.Dy()*w.Channels(), 0)
	err := share(ctx, w.Jobs, w.Points, reporting(w), func(jobs iter.Seq[*kernel.Job]) {
		c := counter{player: b.newPlayer(w.Game), out: out}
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
