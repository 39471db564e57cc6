package write

import "context"

// writeWebM writes VP9.
func writeWebM(ctx context.Context, out *Output, film *Film) error {
	return writeVideo(ctx, out, film, codec{
		arguments: []string{"-c:v", "libvpx-vp9", "-crf", "20", "-b:v", "0", "-row-mt", "1", "-cpu-used", "4", "-f", "webm"},
		alpha:     true,
	})
}
