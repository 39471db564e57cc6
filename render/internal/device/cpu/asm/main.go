// Command asm generates the vector loops of package cpu. Each does what its portable twin does,
// and rounds alike.
//
// It is a module of its own, so that users of frond do not depend on avo.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of cpu.projection, which a test there holds to these offsets.
const (
	burst      = 512
	atPlaces   = 0
	atTags     = 4 * burst
	atPoints   = 8 * burst
	atRows     = atPoints + 24
	atPitch    = atRows + 24
	atWidth    = atPitch + 8
	atLow      = atWidth + 8
	atHigh     = atLow + 8
	atShift    = atHigh + 8
	atStride   = atShift + 8
	atOutside  = atStride + 4
	atRankBits = atOutside + 4
	atDeep     = atRankBits + 4
	atInk      = atDeep + 1
)

// These are as in package device.
const (
	rowX = iota
	rowY
	rowValue
	rowW
	rowDepth
	deepRows
	flatRows = rowValue

	shadeBits = 10
	depthBits = 16
	nearest   = 0.125
)

// Comparisons, all false for NaN.
const less, notLess, greater = operand.U8(0x11), operand.U8(0x1d), operand.U8(0x1e)

func main() {
	build.ConstraintExpr("!purego")
	p := newProjector()
	p.project()
	p.projectWide()
	tint()
	build.Generate()
}

// A projector writes the loops that project points. For AVX2, its vectors of constants are kept
// on the stack.
type projector struct {
	// vector makes a register of the width in use.
	vector func() reg.VecVirtual

	projection, points, rows, pitch, width reg.Register
	// at is the offset in bytes of the next vector of points, and end that of the last.
	at, end reg.Register

	low, high, shift, nodeKeys              [2]operand.Op
	stride, outside, rankBits               operand.Op
	zero, lastShade, nearestW, furthestSeen operand.Op
}

func (p *projector) field(offset int) operand.Mem {
	return operand.Mem{Base: p.projection, Disp: offset}
}

func (p *projector) broadcast(from operand.Op) reg.VecVirtual {
	v := p.vector()
	build.VPBROADCASTD(from, v)
	return v
}

func onStack(v reg.VecVirtual) operand.Op {
	slot := build.AllocLocal(32)
	build.VMOVUPS(v, slot)
	return slot
}

// table makes a vector in memory that repeats some words.
func table(name string, words ...uint32) operand.Op {
	at := build.GLOBL(name, attr.RODATA|attr.NOPTR)
	for i := range 8 {
		build.DATA(4*i, operand.U32(words[i%len(words)]))
	}
	return at
}

func newProjector() *projector {
	p := &projector{vector: build.YMM}
	// The two bits that device.Key gives each of a node's coordinates.
	p.nodeKeys = [2]operand.Op{table("keysAcross", 8, 0, 2, 10), table("keysDown", 4, 0, 1, 5)}
	p.zero = table("zero", 0)
	p.lastShade = table("lastShade", math.Float32bits(1<<shadeBits-1))
	p.nearestW = table("nearest", math.Float32bits(nearest))
	p.furthestSeen = table("furthest", math.Float32bits(1<<depthBits))
	return p
}

// project writes projectAVX2, whose first argument is a *projection.
func (p *projector) project() {
	build.TEXT("projectAVX2", 0, "func(p *byte, count int)")
	p.loadFields()
	build.CMPB(p.field(atDeep), operand.U8(0))
	build.JNE(operand.LabelRef("deep"))
	build.CMPQ(p.width, operand.U8(2))
	build.JNE(operand.LabelRef("flat"))
	p.loops("plane", p.planeSums())
	build.Label("flat")
	p.loops("flat", func() []reg.VecVirtual { return p.sums(flatRows) })
	build.Label("deep")
	p.loops("deep", func() []reg.VecVirtual { return p.sums(deepRows) })
}

// loadRegisters loads the arguments, and the fields that are not vectors.
func (p *projector) loadRegisters() {
	p.projection = build.Load(build.Param("p"), build.GP64())
	p.end = build.Load(build.Param("count"), build.GP64())
	build.SHLQ(operand.U8(2), p.end)
	load := func(offset int) reg.Register {
		r := build.GP64()
		build.MOVQ(p.field(offset), r)
		return r
	}
	p.points, p.rows, p.pitch, p.width = load(atPoints), load(atRows), load(atPitch), load(atWidth)
	build.SHLQ(operand.U8(2), p.pitch)
	p.at = build.GP64()
	build.XORQ(p.at, p.at)
}

// loadFields is loadRegisters, and puts the other fields on the stack.
func (p *projector) loadFields() {
	p.loadRegisters()
	constant := func(offset int) operand.Op { return onStack(p.broadcast(p.field(offset))) }
	for axis := range 2 {
		p.low[axis], p.high[axis], p.shift[axis] = constant(atLow+4*axis), constant(atHigh+4*axis), constant(atShift+4*axis)
	}
	p.stride, p.outside, p.rankBits = constant(atStride), constant(atOutside), constant(atRankBits)
}

// loops writes a loop for density and one for ink, around the sums of the rows.
func (p *projector) loops(name string, sums func() []reg.VecVirtual) {
	build.CMPB(p.field(atInk), operand.U8(0))
	build.JNE(operand.LabelRef(name + "Ink"))
	for _, style := range []string{"Density", "Ink"} {
		build.Label(name + style)
		place, tag := p.plot(sums(), style == "Ink")
		build.VMOVUPS(place, p.field(atPlaces).Idx(p.at, 1))
		if tag != nil {
			build.VMOVUPS(tag, p.field(atTags).Idx(p.at, 1))
		}
		p.repeat(name+style, place)
	}
}

// repeat goes back to a label with the next vector of points, and returns after the last.
func (p *projector) repeat(label string, done reg.VecVirtual) {
	build.ADDQ(operand.U8(done.Size()), p.at)
	build.CMPQ(p.at, p.end)
	build.JL(operand.LabelRef(label))
	build.VZEROUPPER()
	build.RET()
}

// planeSums holds two rows of three numbers in registers.
func (p *projector) planeSums() func() []reg.VecVirtual {
	var factors [6]reg.VecVirtual
	for i := range factors {
		factors[i] = p.broadcast(operand.Mem{Base: p.rows, Disp: 4 * i})
	}
	ys := build.GP64()
	build.LEAQ(operand.Mem{Base: p.points, Index: p.pitch, Scale: 1}, ys)
	return func() []reg.VecVirtual {
		x, y := p.vector(), p.vector()
		build.VMOVUPS(operand.Mem{Base: p.points, Index: p.at, Scale: 1}, x)
		build.VMOVUPS(operand.Mem{Base: ys, Index: p.at, Scale: 1}, y)
		var sums []reg.VecVirtual
		for row := range flatRows {
			sum, term := p.vector(), p.vector()
			build.VMULPS(factors[3*row], x, sum)
			build.VMULPS(factors[3*row+1], y, term)
			build.VADDPS(factors[3*row+2], sum, sum)
			build.VADDPS(term, sum, sum)
			sums = append(sums, sum)
		}
		return sums
	}
}

// sums applies rows of any width, in a loop over the coordinates.
func (p *projector) sums(rows int) []reg.VecVirtual {
	starts, sums := make([]reg.Register, rows), make([]reg.VecVirtual, rows)
	for row := range rows {
		starts[row] = build.GP64()
		if row == 0 {
			build.MOVQ(p.rows, starts[row])
		} else {
			build.LEAQ(operand.Mem{Base: starts[row-1], Index: p.width, Scale: 4, Disp: 4}, starts[row])
		}
		sums[row] = p.broadcast(operand.Mem{Base: starts[row], Index: p.width, Scale: 4})
	}
	k, from := build.GP64(), build.GP64()
	build.XORQ(k, k)
	build.LEAQ(operand.Mem{Base: p.points, Index: p.at, Scale: 1}, from)
	label := newLabel("coordinate")
	build.Label(label)
	coordinate := p.vector()
	build.VMOVUPS(operand.Mem{Base: from}, coordinate)
	for row := range rows {
		term := p.broadcast(operand.Mem{Base: starts[row], Index: k, Scale: 4})
		build.VMULPS(coordinate, term, term)
		build.VADDPS(term, sums[row], sums[row])
	}
	build.ADDQ(p.pitch, from)
	build.INCQ(k)
	build.CMPQ(k, p.width)
	build.JL(operand.LabelRef(label))
	return sums
}

var labels = 'A'

func newLabel(stem string) string {
	labels++
	return stem + string(labels)
}

// plot finds the places and tags of a vector of points. Flat density has no tags.
func (p *projector) plot(sums []reg.VecVirtual, ink bool) (places, tags reg.VecVirtual) {
	var seen, tag reg.VecVirtual
	require := func(v reg.VecVirtual, comparison operand.U8, bound operand.Op) {
		holds := build.YMM()
		build.VCMPPS(comparison, bound, v, holds)
		if seen != nil {
			build.VANDPS(seen, holds, holds)
		}
		seen = holds
	}
	if len(sums) == deepRows {
		require(sums[rowW], greater, p.nearestW)
		require(sums[rowDepth], notLess, p.zero)
		require(sums[rowDepth], less, p.furthestSeen)
		build.VDIVPS(sums[rowW], sums[rowX], sums[rowX])
		build.VDIVPS(sums[rowW], sums[rowY], sums[rowY])
		tag = p.deepTag(sums[rowValue], sums[rowDepth], ink)
	} else if ink {
		tag = build.YMM()
		build.VMOVUPS(p.rankBits, tag)
	}
	for axis, v := range sums[:2] {
		require(v, notLess, p.low[axis])
		require(v, less, p.high[axis])
		build.VCVTTPS2DQ(v, v)
		build.VPADDD(p.shift[axis], v, v)
		if ink {
			bits := build.YMM()
			build.VMOVUPS(p.nodeKeys[axis], bits)
			build.VPERMILPS(v, bits, bits)
			build.VPOR(bits, tag, tag)
			build.VPSRAD(operand.U8(2), v, v)
		}
	}
	place, outside := sums[rowY], build.YMM()
	build.VPMULLD(p.stride, place, place)
	build.VPADDD(sums[rowX], place, place)
	build.VMOVUPS(p.outside, outside)
	build.VBLENDVPS(seen, place, outside, place)
	return place, tag
}

// deepTag is the shade or, for ink, the key without its node. A value of NaN has shade 0.
func (p *projector) deepTag(value, depth reg.VecVirtual, ink bool) reg.VecVirtual {
	build.VMAXPS(p.zero, value, value)
	build.VMINPS(p.lastShade, value, value)
	build.VCVTTPS2DQ(value, value)
	if ink {
		build.VCVTTPS2DQ(depth, depth)
		build.VPSLLD(operand.U8(shadeBits), depth, depth)
		build.VPOR(depth, value, value)
		build.VPSLLD(operand.U8(4), value, value)
	}
	return value
}

// tint writes tintAVX2. It trusts the places and shades, which projectAVX2 made.
func tint() {
	build.TEXT("tintAVX2", attr.NOSPLIT, "func(patch [][4]uint32, places, shades []uint32, palette *byte)")
	patch := build.Load(build.Param("patch").Base(), build.GP64())
	places := build.Load(build.Param("places").Base(), build.GP64())
	count := build.Load(build.Param("places").Len(), build.GP64())
	shades := build.Load(build.Param("shades").Base(), build.GP64())
	palette := build.Load(build.Param("palette"), build.GP64())
	i := build.GP64()
	build.XORQ(i, i)
	build.JMP(operand.LabelRef("test"))
	build.Label("point")
	place, shade, sums := build.GP64(), build.GP64(), build.XMM()
	build.MOVL(operand.Mem{Base: places, Index: i, Scale: 4}, place.As32())
	build.MOVL(operand.Mem{Base: shades, Index: i, Scale: 4}, shade.As32())
	build.SHLQ(operand.U8(4), place)
	build.SHLQ(operand.U8(4), shade)
	build.VMOVDQU(operand.Mem{Base: palette, Index: shade, Scale: 1}, sums)
	build.VPADDD(operand.Mem{Base: patch, Index: place, Scale: 1}, sums, sums)
	build.VMOVDQU(sums, operand.Mem{Base: patch, Index: place, Scale: 1})
	build.INCQ(i)
	build.Label("test")
	build.CMPQ(i, count)
	build.JL(operand.LabelRef("point"))
	build.RET()
}
