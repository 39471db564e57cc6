// Command asm generates the vector kernels of package cpu. Each does what
// playPortably does, for at most 8 maps, and rounds alike.
//
// It is a module of its own, so that users of frond do not depend on avo.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of cpu.player, which a test there holds to these offsets.
const (
	lanes       = 128
	atX         = 0
	atY         = 4 * lanes
	atState     = 8 * lanes
	atIncrement = 12 * lanes
	atTable     = 16 * lanes
	tableRow    = 64
	atLimits    = atTable + 6*tableRow
	atJob       = atTable + 7*tableRow
	atSize      = atJob + 32
	atMaps      = atJob + 64
	atStride    = atMaps + 4
	atOutside   = atMaps + 8

	multiplier = 0x915f77f5
)

// A generator writes the kernel for one vector width.
type generator struct {
	bytes  int
	vector func() reg.VecVirtual
	player reg.Register

	multiplier, stride, outside, one operand.Op
	matrix                           [6]operand.Op
	size                             [2]operand.Op
	limits                           [8]operand.Op
}

func main() {
	build.ConstraintExpr("!purego")
	(&generator{bytes: 32, vector: build.YMM}).function("playAVX2")
	(&generator{bytes: 64, vector: build.ZMM}).function("playAVX512")
	build.Generate()
}

func (g *generator) wide() bool { return g.bytes == 64 }

func (g *generator) field(offset int) operand.Mem { return operand.Mem{Base: g.player, Disp: offset} }

// keep holds a constant vector: in a register where there are 32, else on the stack.
func (g *generator) keep(v reg.VecVirtual) operand.Op {
	if g.wide() {
		return v
	}
	slot := build.AllocLocal(g.bytes)
	build.VMOVUPS(v, slot)
	return slot
}

func (g *generator) broadcast(from operand.Op) reg.VecVirtual {
	v := g.vector()
	build.VPBROADCASTD(from, v)
	return v
}

func (g *generator) constant(value uint32) reg.VecVirtual {
	word, low := build.GP32(), build.XMM()
	build.MOVL(operand.U32(value), word)
	build.VMOVD(word, low)
	return g.broadcast(low)
}

func (g *generator) function(name string) {
	// The first argument is a *player.
	build.TEXT(name, 0, "func(p *byte, places []uint32)")
	g.player = build.Load(build.Param("p"), build.GP64())
	out := build.Load(build.Param("places").Base(), build.GP64())
	left := build.Load(build.Param("places").Len(), build.GP64())
	g.loadConstants()

	// There is a loop for each of these numbers of maps, and fewer use the next up.
	counts := []int{2, 3, 4, 8}
	for _, maps := range counts {
		build.CMPL(g.field(atMaps), operand.U8(maps))
		build.JLE(operand.LabelRef(fmt.Sprint("step", maps)))
	}
	for _, maps := range counts {
		step, group := fmt.Sprint("step", maps), fmt.Sprint("group", maps)
		build.Label(step)
		build.SUBQ(operand.U32(lanes), left)
		build.JL(operand.LabelRef("done"))
		lane := build.GP64()
		build.XORQ(lane, lane)
		build.Label(group)
		x, y := g.advance(lane, maps)
		build.VMOVUPS(g.place(x, y), operand.Mem{Base: out, Index: lane, Scale: 1})
		build.ADDQ(operand.U8(g.bytes), lane)
		build.CMPQ(lane, operand.U32(4*lanes))
		build.JL(operand.LabelRef(group))
		build.ADDQ(lane, out)
		build.JMP(operand.LabelRef(step))
	}
	build.Label("done")
	build.VZEROUPPER()
	build.RET()
}

func (g *generator) loadConstants() {
	g.multiplier = g.keep(g.constant(multiplier))
	g.stride, g.outside = g.keep(g.broadcast(g.field(atStride))), g.broadcast(g.field(atOutside))
	for i := range g.matrix {
		g.matrix[i] = g.keep(g.broadcast(g.field(atJob + 4*i)))
	}
	for i := range g.size {
		size := g.broadcast(g.field(atSize + 4*i))
		build.VCVTDQ2PS(size, size)
		g.size[i] = g.keep(size)
	}
	for n := 1; n < len(g.limits); n++ {
		g.limits[n] = g.keep(g.broadcast(g.field(atLimits + 4*n)))
	}
	if g.wide() {
		g.one = g.constant(1)
	}
}

// advance moves one vector of lanes by a step. The lanes live in memory: the
// processor overlaps the vectors of a step, since none waits for another.
func (g *generator) advance(lane reg.Register, maps int) (x, y reg.VecVirtual) {
	at := func(offset int) operand.Mem { return g.field(offset).Idx(lane, 1) }
	state := g.vector()
	build.VMOVUPS(at(atState), state)
	build.VPMULLD(g.multiplier, state, state)
	build.VPADDD(at(atIncrement), state, state)
	build.VMOVUPS(state, at(atState))

	choice := g.choose(state, maps)
	var chosen [6]operand.Op
	for i := range chosen {
		chosen[i] = g.vector()
		build.VPERMPS(g.field(atTable+i*tableRow), choice, chosen[i])
	}
	x, y = g.vector(), g.vector()
	build.VMOVUPS(at(atX), x)
	build.VMOVUPS(at(atY), y)
	x, y = g.affine(chosen, x, y)
	build.VMOVUPS(x, at(atX))
	build.VMOVUPS(y, at(atY))
	return x, y
}

// choose counts the limits that each state reaches.
func (g *generator) choose(state reg.VecVirtual, maps int) reg.VecVirtual {
	choice := g.zero()
	for n := 1; n < maps; n++ {
		if g.wide() {
			const notLess = 5
			reached := build.K()
			build.VPCMPUD(operand.U8(notLess), g.limits[n], state, reached)
			build.VPADDD(g.one, choice, reached, choice)
			continue
		}
		reached := g.vector()
		build.VPMAXUD(g.limits[n], state, reached)
		build.VPCMPEQD(state, reached, reached)
		build.VPSUBD(reached, choice, choice)
	}
	return choice
}

func (g *generator) zero() reg.VecVirtual {
	v := g.vector()
	if g.wide() {
		build.VPXORD(v, v, v)
	} else {
		build.VPXOR(v, v, v)
	}
	return v
}

// affine applies a, b, c, d, e, f, in the order of operations of the shaders.
func (g *generator) affine(m [6]operand.Op, x, y reg.VecVirtual) (reg.VecVirtual, reg.VecVirtual) {
	var out [2]reg.VecVirtual
	for i := range out {
		out[i] = g.vector()
		second := g.vector()
		build.VMULPS(m[2*i], x, out[i])
		build.VMULPS(m[2*i+1], y, second)
		build.VADDPS(m[4+i], out[i], out[i])
		build.VADDPS(second, out[i], out[i])
	}
	return out[0], out[1]
}

// place takes points to y·stride + x in the job's box, or to outside.
func (g *generator) place(x, y reg.VecVirtual) reg.VecVirtual {
	const less, notLess = operand.U8(0x11), operand.U8(0x1d) // both false for NaN
	x, y = g.affine(g.matrix, x, y)
	place, column, zero := g.vector(), g.vector(), g.zero()
	build.VCVTTPS2DQ(y, place)
	build.VCVTTPS2DQ(x, column)
	build.VPMULLD(g.stride, place, place)
	build.VPADDD(column, place, place)
	if g.wide() {
		inside := build.K()
		build.VCMPPS(notLess, zero, x, inside)
		build.VCMPPS(notLess, zero, y, inside, inside)
		build.VCMPPS(less, g.size[0], x, inside, inside)
		build.VCMPPS(less, g.size[1], y, inside, inside)
		build.VPBLENDMD(place, g.outside, inside, place)
		return place
	}
	for i, v := range []reg.VecVirtual{x, y} {
		above := g.vector()
		build.VCMPPS(notLess, zero, v, above)
		build.VCMPPS(less, g.size[i], v, v)
		build.VANDPS(above, v, v)
	}
	build.VANDPS(y, x, x)
	build.VBLENDVPS(x, place, g.outside, place)
	return place
}
