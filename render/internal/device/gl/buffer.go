//go:build cgo

package gl

import (
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/device"
)

// Binding points, as the shaders declare them.
const (
	inputBinding       = 0
	outputBinding      = 1
	tallyBinding       = 2
	mapsUniformBinding = 0
)

// Texture units.
const (
	startsUnit = iota
	mapsUnit
	recordsUnit
	floatsUnit
	totalsUnit
	wordsUnit
	coloursUnit
	lookupUnit
	pictureUnit
)

var samplerUnits = map[string]int32{
	"starts": startsUnit, "maps": mapsUnit, "records": recordsUnit, "floats": floatsUnit,
	"totals": totalsUnit, "words": wordsUnit, "colours": coloursUnit, "lookup": lookupUnit, "picture": pictureUnit,
}

// A buffer is a GL buffer object. Transfers go through the copy target, so they
// disturb no binding that a shader reads.
type buffer uint32

func newBuffer() buffer {
	var id uint32
	gl.GenBuffers(1, &id)
	return buffer(id)
}

func bytesOf[T any](values []T) int {
	var one T
	return len(values) * int(unsafe.Sizeof(one))
}

// reserve gives the buffer new storage, of undefined content.
func (b buffer) reserve(bytes int) {
	gl.BindBuffer(gl.COPY_WRITE_BUFFER, uint32(b))
	gl.BufferData(gl.COPY_WRITE_BUFFER, bytes, nil, gl.DYNAMIC_COPY)
}

// upload gives the buffer new storage that holds values.
func upload[T any](b buffer, values []T) {
	gl.BindBuffer(gl.COPY_WRITE_BUFFER, uint32(b))
	gl.BufferData(gl.COPY_WRITE_BUFFER, bytesOf(values), unsafe.Pointer(unsafe.SliceData(values)), gl.STREAM_DRAW)
}

// download fills values from the buffer, beginning at a byte offset.
func download[T any](b buffer, offset int, values []T) {
	if len(values) == 0 {
		return
	}
	gl.BindBuffer(gl.COPY_WRITE_BUFFER, uint32(b))
	gl.GetBufferSubData(gl.COPY_WRITE_BUFFER, offset, bytesOf(values), unsafe.Pointer(&values[0]))
}

// A texels is a buffer that shaders read as a texture, on a unit of its own.
type texels struct {
	buffer
	unit, format uint32
}

func newTexels(unit, format uint32) texels {
	var texture uint32
	gl.GenTextures(1, &texture)
	gl.ActiveTexture(gl.TEXTURE0 + unit)
	gl.BindTexture(gl.TEXTURE_BUFFER, texture)
	return texels{newBuffer(), unit, format}
}

func uploadTexels[T any](t texels, values []T) {
	upload(t.buffer, values)
	t.attach()
}

// attach must follow any change of the buffer's storage.
func (t texels) attach() {
	gl.ActiveTexture(gl.TEXTURE0 + t.unit)
	gl.TexBuffer(gl.TEXTURE_BUFFER, t.format, uint32(t.buffer))
}

// A table holds a device.Game on the device.
type table struct {
	maps, starts texels
	loaded       *device.Game
}

func newTable() table {
	return table{maps: newTexels(mapsUnit, gl.RGBA32UI), starts: newTexels(startsUnit, gl.RG32F)}
}

func (t *table) load(g *device.Game) error {
	if t.loaded == g {
		return nil
	}
	if g.Machine != nil {
		words := pack(g.Machine)
		if most := integer(gl.MAX_TEXTURE_BUFFER_SIZE); len(words)/4 > most {
			return fmt.Errorf("this driver holds %d texels in a buffer, but this picture needs %d; try --backend cpu", most, len(words)/4)
		}
		t.loaded = g
		uploadTexels(t.maps, words)
		return nil
	}
	if most := integer(gl.MAX_TEXTURE_BUFFER_SIZE) / 2; len(g.Maps) > most {
		return fmt.Errorf("this driver holds %d maps, but there are %d; try --backend cpu", most, len(g.Maps))
	}
	t.loaded = g
	uploadTexels(t.starts, g.Starts)
	// The buffer must be as large as the uniform block that a shader declares.
	padded := make([]device.Map, max(uniformMaps, len(g.Maps)))
	copy(padded, g.Maps)
	uploadTexels(t.maps, padded)
	gl.BindBufferRange(gl.UNIFORM_BUFFER, mapsUniformBinding, uint32(t.maps.buffer), 0, bytesOf(padded[:uniformMaps]))
	return nil
}
