//go:build cgo

package gpu

import (
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"

	"github.com/frondlab/frond/render/internal/kernel"
)

// Binding points, as the shaders declare them.
const (
	inputBinding       = 0
	outputBinding      = 1
	tallyBinding       = 2
	mapsStorageBinding = 4
	mapsUniformBinding = 0
)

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

// A table holds a kernel.Game on the device.
type table struct {
	maps, starts buffer
	loaded       *kernel.Game
}

func newTable() table {
	t := table{maps: newBuffer(), starts: newBuffer()}
	t.starts.reserve(8 << kernel.StartBits)
	var texture uint32
	gl.GenTextures(1, &texture)
	gl.BindTexture(gl.TEXTURE_BUFFER, texture)
	return t
}

func (t *table) load(g *kernel.Game) {
	if t.loaded == g {
		return
	}
	t.loaded = g
	upload(t.starts, g.Starts)
	gl.TexBuffer(gl.TEXTURE_BUFFER, gl.RG32F, uint32(t.starts))
	if len(g.Maps) > uniformMaps {
		upload(t.maps, g.Maps)
		gl.BindBufferBase(gl.SHADER_STORAGE_BUFFER, mapsStorageBinding, uint32(t.maps))
		return
	}
	// The buffer must be as large as the block that the shader declares.
	padded := make([]kernel.Map, uniformMaps)
	copy(padded, g.Maps)
	upload(t.maps, padded)
	gl.BindBufferBase(gl.UNIFORM_BUFFER, mapsUniformBinding, uint32(t.maps))
}
