package bench

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"os"
)

func hashFile(path string) (sum [32]byte, err error) {
	file, err := os.Open(path)
	if err != nil {
		return sum, err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return [32]byte(hash.Sum(nil)), errors.Join(err, file.Close())
}

// imageData reads the contents of a PNG's IDAT chunks as one stream.
type imageData struct {
	file *bufio.Reader
	left int
}

func (d *imageData) Read(to []byte) (int, error) {
	for d.left == 0 {
		// The last chunk's CRC comes before this one's length and kind.
		var head [12]byte
		if _, err := io.ReadFull(d.file, head[:]); err != nil {
			return 0, err
		}
		d.left = int(binary.BigEndian.Uint32(head[4:]))
		if string(head[8:]) != "IDAT" {
			if _, err := d.file.Discard(d.left); err != nil {
				return 0, err
			}
			d.left = 0
		}
	}
	n, err := d.file.Read(to[:min(len(to), d.left)])
	d.left -= n
	return n, err
}

// requirePixels compares a rectangle of one of frond's PNGs, of unfiltered 8-bit RGB, with
// a picture. It reads a row at a time, since the standard decoder would hold a whole poster.
func requirePixels(path string, want *image.RGBA) error {
	const widthAt, firstChunkEnds = 16, 29
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	in, head := bufio.NewReader(file), make([]byte, firstChunkEnds)
	if _, err := io.ReadFull(in, head); err != nil {
		return err
	}
	rows, err := zlib.NewReader(&imageData{file: in})
	row := make([]byte, 1+3*max(int(binary.BigEndian.Uint32(head[widthAt:])), want.Rect.Max.X))
	for y := 0; err == nil && y < want.Rect.Max.Y; y++ {
		_, err = io.ReadFull(rows, row)
		for x := want.Rect.Min.X; err == nil && y >= want.Rect.Min.Y && x < want.Rect.Max.X; x++ {
			if !bytes.Equal(row[1+3*x:][:3], want.Pix[want.PixOffset(x, y):][:3]) {
				err = errors.New("the same scene and seed gave two different pictures")
			}
		}
	}
	return err
}
