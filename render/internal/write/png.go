package write

import (
	"context"
	"io"

	"github.com/frondlab/frond/render/internal/pngfile"
)

func writePNG(ctx context.Context, out *Output, r *Raster) error { return out.Stream(ctx, r.WritePNG) }

// WritePNG joins the bands into a PNG, without inflating them.
func (r *Raster) WritePNG(w io.Writer) error {
	file := pngfile.NewWriter(w, &r.Header)
	for band, err := range r.Bands {
		if err != nil {
			return err
		}
		if err := file.Add(band.Pixels); err != nil {
			return err
		}
	}
	return file.Close()
}
