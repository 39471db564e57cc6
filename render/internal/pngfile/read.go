package pngfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/zlib"
)

var errCutShort = errors.New("the PNG is cut short before its scene")

// ReadScene returns the scene that a PNG carries, of at most limit bytes. It also
// finds one that an optimiser has compressed or moved.
func ReadScene(file io.Reader, limit int64) ([]byte, error) {
	r := bufio.NewReader(file)
	if head, err := r.Peek(len(Signature)); err != nil || string(head) != Signature {
		return nil, errors.New("this is not a PNG")
	}
	skip := int64(len(Signature))
	for {
		var head [8]byte
		if _, err := io.CopyN(io.Discard, r, skip); err != nil {
			return nil, errCutShort
		}
		if _, err := io.ReadFull(r, head[:]); err != nil {
			return nil, errCutShort
		}
		length := int64(binary.BigEndian.Uint32(head[:]))
		chunkType := string(head[4:])
		if chunkType == "IEND" {
			return nil, errors.New("this PNG carries no scene: frond did not write it, or an editor has removed it")
		}
		start, _ := r.Peek(len(sceneKeyword))
		if string(start) == sceneKeyword && (chunkType == "iTXt" || chunkType == "tEXt" || chunkType == "zTXt") {
			return readText(r, chunkType, length, limit)
		}
		skip = length + crc32.Size
	}
}

// readText reads the data and the checksum of a text chunk that holds the scene.
func readText(r io.Reader, chunkType string, length, limit int64) ([]byte, error) {
	damaged := errors.New("the scene in this PNG is damaged")
	if length > limit {
		return nil, fmt.Errorf("the scene in this PNG has more than %d MiB", limit>>20)
	}
	data, err := io.ReadAll(io.LimitReader(r, length+crc32.Size))
	if err != nil || int64(len(data)) < length+crc32.Size {
		return nil, errCutShort
	}
	sum := crc32.Update(crc32.ChecksumIEEE([]byte(chunkType)), crc32.IEEETable, data[:length])
	if sum != binary.BigEndian.Uint32(data[length:]) || length < int64(len(sceneKeyword))+2 {
		return nil, damaged
	}
	text := data[len(sceneKeyword):length]
	compressed := false
	switch chunkType {
	case "zTXt":
		compressed = true
		text = text[1:]
	case "iTXt":
		// After the two bytes on compression come a language and a translated keyword.
		fields := bytes.SplitN(text[2:], []byte{0}, 3)
		compressed = text[0] != 0
		text = fields[len(fields)-1]
	}
	if !compressed {
		return text, nil
	}
	inflated, err := zlib.NewReader(bytes.NewReader(text))
	if err == nil {
		text, err = io.ReadAll(io.LimitReader(inflated, limit+1))
	}
	if err != nil {
		return nil, damaged
	}
	return text, nil
}
