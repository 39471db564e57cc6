package write

import "context"

// writeMP4 writes H.264, which has no alpha.
func writeMP4(ctx context.Context, out *Output, film *Film) error {
	return writeVideo(ctx, out, film, codec{
		arguments: []string{"-c:v", "libx264", "-crf", "16", "-movflags", "+faststart", "-f", "mp4"},
	})
}
