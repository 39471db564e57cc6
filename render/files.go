package render

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/frondlab/frond/render/internal/formats"
	"github.com/frondlab/frond/render/internal/wholefile"
	"github.com/frondlab/frond/render/scene"
)

// SaveScene writes a scene file, whose name must end in .toml. It appears whole or not at all.
func SaveScene(path string, s *scene.Scene) error { return saveBytes(path, ".toml", s.TOML()) }

// SaveArray writes numbers as a NumPy array of this shape, likewise.
func SaveArray(path string, values []float64, shape ...int) error {
	file := formats.NPYHeader(shape...)
	for _, v := range values {
		file = binary.LittleEndian.AppendUint64(file, math.Float64bits(v))
	}
	return saveBytes(path, ".npy", file)
}

func saveBytes(path, format string, file []byte) error {
	if err := checkPath(path, []string{format}); err != nil {
		return err
	}
	return cannotWrite(path, wholefile.Write(path, func(w io.Writer) error {
		_, err := w.Write(file)
		return err
	}))
}
