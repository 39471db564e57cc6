//go:build cgo

package gl

import (
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// Binding points of storage buffers, as the shaders declare them, and of the uniform block.
const (
	pointsBinding = 0
	wordsBinding  = 1
	tallyBinding  = 2
	tableBinding  = 0
)

// Texture units.
const (
	tableUnit = iota
	startsUnit
	cloudsUnit
	carriedUnit
	pointsUnit
	spansUnit
	runsUnit
	paletteUnit
	floatsUnit
	lowFloatsUnit
	wordsUnit
	coloursUnit
	lookupUnit
	pictureUnit
	spritesUnit
)

var samplerUnits = map[string]int32{
	"table": tableUnit, "starts": startsUnit, "clouds": cloudsUnit, "carried": carriedUnit,
	"points": pointsUnit, "spans": spansUnit, "runs": runsUnit, "palette": paletteUnit,
	"floats": floatsUnit, "lowFloats": lowFloatsUnit, "words": wordsUnit,
	"colours": coloursUnit, "lookup": lookupUnit, "picture": pictureUnit, "sprites": spritesUnit,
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

// fill sets each word of the buffer's first bytes. It needs OpenGL 4.3.
func (b buffer) fill(bytes int, word uint32) {
	gl.BindBuffer(gl.COPY_WRITE_BUFFER, uint32(b))
	gl.ClearBufferSubData(gl.COPY_WRITE_BUFFER, gl.R32UI, 0, bytes, gl.RED_INTEGER, gl.UNSIGNED_INT, unsafe.Pointer(&word))
}

func (b buffer) bindStorage(binding uint32) {
	gl.BindBufferBase(gl.SHADER_STORAGE_BUFFER, binding, uint32(b))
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

// checkTexels fails if a buffer texture cannot be so long.
func (c *glContext) checkTexels(what string, count int) error {
	if count > c.mostTexels {
		return fmt.Errorf("%s holds %d texels in a buffer, but this picture needs %d for its %s; try `backend cpu`",
			c.info.Renderer, c.mostTexels, count, what)
	}
	return nil
}
