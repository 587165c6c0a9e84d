package bridge

import (
	"cmp"
	"net"
	"net/netip"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Config configures a Server.
type Config struct {
	Listen   string `yaml:"listen" help:"HOST:PORT, unix:PATH, or unix: for a socket in a new private folder"`
	TLSCert  string `yaml:"tls_cert" help:"the server's certificate chain, as a PEM file"`
	TLSKey   string `yaml:"tls_key" help:"its private key, as a PEM file"`
	Insecure bool   `yaml:"insecure" help:"allow an address beyond loopback without a token or without TLS"`
	Limits   `yaml:",inline"`

	Token   string // if not empty, every call must carry it
	Version string // what Status reports
}

// Limits bound what clients may ask of a Server.
type Limits struct {
	MaxEnvs    int        `yaml:"max_envs" help:"the most environments, of all clients together"`
	MaxAgents  int        `yaml:"max_agents" help:"the most robots in an environment"`
	MaxCells   int        `yaml:"max_cells" help:"the most cells in a map"`
	MaxOrders  int        `yaml:"max_orders" help:"the largest K"`
	MaxWindow  env.Window `yaml:"max_window" help:"the longest window, or inf"`
	MaxMessage int        `yaml:"max_message" help:"the largest request or reply, in MiB"`
	MaxMemory  int        `yaml:"max_memory" help:"the MiB that all environments together may need, by estimate"`
}

const mebibyte = 1 << 20

// DefaultConfig returns a server on loopback.
func DefaultConfig() Config {
	return Config{Listen: "127.0.0.1:7457", Limits: Limits{
		MaxEnvs:    4096,
		MaxAgents:  10_000,
		MaxCells:   1024 * 1024,
		MaxOrders:  1024,
		MaxWindow:  1024,
		MaxMessage: 256,
		MaxMemory:  16 * 1024,
	}}
}

// Validate returns an error that names the first bad setting.
func (c Config) Validate() error {
	return cmp.Or(
		c.validateAccess(),
		limit.Range("max_envs", c.MaxEnvs, 1, 1<<20),
		limit.Range("max_agents", c.MaxAgents, 1, limit.Robots),
		limit.Range("max_cells", c.MaxCells, 1, limit.Cells),
		limit.Range("max_orders", c.MaxOrders, 1, limit.Orders),
		limit.Range("max_window", int(c.MaxWindow), 1, mapf.Unbounded),
		limit.Range("max_message", c.MaxMessage, 1, 2047),
		limit.Range("max_memory", c.MaxMemory, 1, 1<<30),
	)
}

func (c Config) validateAccess() error {
	if (c.TLSCert == "") != (c.TLSKey == "") {
		return bad.Input("TLS needs both --tls-cert and --tls-key")
	}
	if strings.ContainsFunc(c.Token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return bad.Input("the token may hold only visible ASCII characters")
	}
	if strings.HasPrefix(c.Listen, unixScheme) {
		return nil
	}
	host, _, err := net.SplitHostPort(c.Listen)
	if err != nil {
		return bad.Input("the address %q is neither HOST:PORT nor unix:PATH", c.Listen)
	}
	ip, _ := netip.ParseAddr(host)
	local := ip.IsLoopback() || host == "localhost"
	protected := c.Token != "" && c.TLSCert != ""
	if local || protected || c.Insecure {
		return nil
	}
	return bad.Input("other machines could reach %s: "+
		"give a token, --tls-cert and --tls-key, or waive them with --insecure", c.Listen)
}

func (l Limits) byKey() map[string]int64 {
	return map[string]int64{
		"max_envs":    int64(l.MaxEnvs),
		"max_agents":  int64(l.MaxAgents),
		"max_cells":   int64(l.MaxCells),
		"max_orders":  int64(l.MaxOrders),
		"max_window":  int64(l.MaxWindow),
		"max_message": int64(l.MaxMessage),
		"max_memory":  int64(l.MaxMemory),
	}
}

// within refuses a value above the limit that a flag of the server sets.
func within[T ~int](what string, value, most T, flag string) error {
	if value <= most {
		return nil
	}
	return status.Errorf(codes.ResourceExhausted,
		"%s: %v is above the server's limit of %v (--%s)", what, value, most, flag)
}

// fits refuses a message of more bytes than the limit.
func (l Limits) fits(what string, bytes int) error {
	return within("the MiB of "+what, (bytes+mebibyte-1)/mebibyte, l.MaxMessage, "max-message")
}
