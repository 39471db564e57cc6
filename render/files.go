package render

import (
	"context"
	"encoding/binary"
	"math"

	"github.com/frondlab/frond/render/internal/write"
	"github.com/frondlab/frond/render/internal/write/wholefile"
	"github.com/frondlab/frond/render/scene"
)

// SaveScene writes a scene file, whose name must end in .toml. It appears whole or not at all.
func SaveScene(path string, s *scene.Scene) error { return saveBytes(path, ".toml", s.TOML()) }

// SaveArray writes numbers as a NumPy array of this shape. The name must end in .npy, and the
// file appears whole or not at all.
func SaveArray(path string, values []float64, shape ...int) error {
	file := write.NPYHeader(shape...)
	for _, v := range values {
		file = binary.LittleEndian.AppendUint64(file, math.Float64bits(v))
	}
	return saveBytes(path, ".npy", file)
}

func saveBytes(path, extension string, file []byte) error {
	if _, err := formatFor(path, write.Formats{{Extension: extension}}); err != nil {
		return err
	}
	out := write.Output{Path: path}
	return out.Bytes(context.Background(), file)
}

// Abandon removes the temporary files of everything that is being saved, and makes all saving
// fail from now on. Call it just before a program exits without waiting for its calls to return.
// Older files and resume files stay as they are.
func Abandon() { wholefile.Abandon() }
