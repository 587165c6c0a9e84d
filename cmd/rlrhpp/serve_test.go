package main

import (
	"os"
	"testing"
)

func TestServeRefusesBadSettings(t *testing.T) {
	t.Setenv("RLRHPP_TOKEN", "")
	for line, cause := range map[string]string{
		"serve --listen 7457":                    "neither HOST:PORT nor unix:PATH",
		"serve --listen 127.0.0.1:99999":         "invalid port",
		"serve --tls-cert a.pem":                 "both --tls-cert and --tls-key",
		"serve --tls-cert a.pem --tls-key a.pem": "cannot use the TLS certificate",
		"serve --token-file nowhere":             "cannot read the token",
		"serve --token-file " + os.DevNull:       "holds no token",
		"serve --max-envs 0":                     "max_envs is 0",
	} {
		refuse(t, cause, line)
	}
}
