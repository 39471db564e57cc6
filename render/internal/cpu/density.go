package cpu

import (
	"context"
	"image"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/kernel"
)

const (
	// maxPatch is the most pixels that a thread counts by itself.
	maxPatch = 1 << 22
	// patchPoints keeps 255 times a patch's count within 32 bits.
	patchPoints = 1<<24 - kernel.MaxJobPoints
)

// counts is the twin of shaders/counts.glsl.
type counts struct {
	kernel.Accumulator
	tile     image.Rectangle
	channels int
	lock     sync.Mutex // for all but Words
}

func (c *counts) add(at int, amount uint32) {
	if atomic.AddUint32(&c.Words[at], amount) < amount {
		c.lock.Lock()
		c.Carries = append(c.Carries, uint32(at))
		c.lock.Unlock()
	}
}

// deposit adds points of one colour to a pixel, and returns how many of them
// were in the tile.
func (c *counts) deposit(x, y int, points, colour uint32) uint64 {
	if !image.Pt(x, y).In(c.tile) {
		return 0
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
					c.landed += c.out.deposit(box.Min.X+int(place&0xffff), box.Min.Y+int(place>>16), 1, job.Tag)
				}
			}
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
	for y := range c.box.Dy() {
		for x, points := range c.patch[y*c.box.Dx():][:c.box.Dx()] {
			if points > 0 {
				c.landed += c.out.deposit(c.box.Min.X+x, c.box.Min.Y+y, points, c.colour)
			}
		}
	}
	clear(c.patch)
	c.held = 0
}

// Density implements kernel.Backend.
func (b *backend) Density(ctx context.Context, w *kernel.Work) (kernel.Accumulator, error) {
	out := &counts{tile: w.Tile, channels: w.Channels()}
	out.Words = b.fill(w.Tile.Dx()*w.Tile.Dy()*w.Channels(), 0)
	err := share(ctx, w.Jobs, reporting(w), func(jobs iter.Seq[*kernel.Job]) {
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
