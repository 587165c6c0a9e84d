package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/bridge"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
)

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve environments over gRPC",
		Long: "Serve environments over gRPC.\n\n" +
			"The Python package starts a server by itself. Run one to share it, or to use another machine's cores.",
		Example: "  rlrhpp serve\n" +
			"  rlrhpp serve --listen :7457 --token-file token.txt --tls-cert cert.pem --tls-key key.pem",
		Args: noArgs,
	}
	settings := bridge.DefaultConfig()
	config.Bind(cmd.Flags(), &settings)
	tokenFile := cmd.Flags().String("token-file", "",
		"a file with the token that clients must send (default: the variable RLRHPP_TOKEN)")
	untilStdinCloses := cmd.Flags().Bool("until-stdin-closes", false,
		"stop when standard input closes, as it does when the parent process dies")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		token, err := readToken(*tokenFile)
		if err != nil {
			return err
		}
		settings.Token = token
		settings.Version = version
		server, err := bridge.Listen(settings)
		if err != nil {
			return err
		}
		ctx, stop := context.WithCancel(cmd.Context())
		defer stop()
		if *untilStdinCloses {
			go func() {
				_, _ = io.Copy(io.Discard, cmd.InOrStdin())
				stop()
			}()
		}
		fmt.Fprintln(cmd.OutOrStdout(), "listening on", server.Address())
		return server.Serve(ctx)
	}
	return cmd
}

// readToken reads the file at path, or else the environment. The token is never
// a flag's value, which other users could read in the process list.
func readToken(path string) (string, error) {
	if path == "" {
		return os.Getenv("RLRHPP_TOKEN"), nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return "", bad.Input("cannot read the token: %w", err)
	}
	token := strings.TrimSpace(strings.TrimPrefix(string(text), "\ufeff"))
	if token == "" {
		return "", bad.Input("%s holds no token", path)
	}
	return token, nil
}
