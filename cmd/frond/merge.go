package main

import (
	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render"
)

func newMerge() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:     "merge PART...",
		Short:   "Join the shards of a picture or a film",
		Example: "  frond merge fern-*.part -o fern.png",
		Args:    cobra.MatchAll(cobra.MinimumNArgs(1), func(cmd *cobra.Command, _ []string) error { return cmd.ValidateRequiredFlags() }),
		RunE:    func(cmd *cobra.Command, shards []string) error { return render.Merge(cmd.Context(), shards, output) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write `FILE`: .png, .npy or .exr; for a film, .gif, .mp4, .webm or .png")
	_ = cmd.MarkFlagRequired("output") // fails only if there is no such flag
	return cmd
}
