// Joins the control block to the core, and gathers the flat AXI ports into the core's arrays.
module keyloom_shell (
  output logic         m_axi_hbm00_ARVALID,
  input  logic         m_axi_hbm00_ARREADY,
  output logic  [63:0] m_axi_hbm00_ARADDR,
  output logic   [7:0] m_axi_hbm00_ARLEN,
  input  logic         m_axi_hbm00_RVALID,
  output logic         m_axi_hbm00_RREADY,
  input  logic [255:0] m_axi_hbm00_RDATA,
  input  logic         m_axi_hbm00_RLAST,
  input  logic   [1:0] m_axi_hbm00_RRESP,
  output logic         m_axi_hbm00_AWVALID,
  input  logic         m_axi_hbm00_AWREADY,
  output logic  [63:0] m_axi_hbm00_AWADDR,
  output logic   [7:0] m_axi_hbm00_AWLEN,
  output logic         m_axi_hbm00_WVALID,
  input  logic         m_axi_hbm00_WREADY,
  output logic [255:0] m_axi_hbm00_WDATA,
  output logic         m_axi_hbm00_WLAST,
  input  logic         m_axi_hbm00_BVALID,
  output logic         m_axi_hbm00_BREADY,
  input  logic   [1:0] m_axi_hbm00_BRESP,

  output logic         m_axi_hbm01_ARVALID,
  input  logic         m_axi_hbm01_ARREADY,
  output logic  [63:0] m_axi_hbm01_ARADDR,
  output logic   [7:0] m_axi_hbm01_ARLEN,
  input  logic         m_axi_hbm01_RVALID,
  output logic         m_axi_hbm01_RREADY,
  input  logic [255:0] m_axi_hbm01_RDATA,
  input  logic         m_axi_hbm01_RLAST,
  input  logic   [1:0] m_axi_hbm01_RRESP,
  output logic         m_axi_hbm01_AWVALID,
  input  logic         m_axi_hbm01_AWREADY,
  output logic  [63:0] m_axi_hbm01_AWADDR,
  output logic   [7:0] m_axi_hbm01_AWLEN,
  output logic         m_axi_hbm01_WVALID,
  input  logic         m_axi_hbm01_WREADY,
  output logic [255:0] m_axi_hbm01_WDATA,
  output logic         m_axi_hbm01_WLAST,
  input  logic         m_axi_hbm01_BVALID,
  output logic         m_axi_hbm01_BREADY,
  input  logic   [1:0] m_axi_hbm01_BRESP,

  output logic         m_axi_hbm02_ARVALID,
  input  logic         m_axi_hbm02_ARREADY,
  output logic  [63:0] m_axi_hbm02_ARADDR,
  output logic   [7:0] m_axi_hbm02_ARLEN,
  input  logic         m_axi_hbm02_RVALID,
  output logic         m_axi_hbm02_RREADY,
  input  logic [255:0] m_axi_hbm02_RDATA,
  input  logic         m_axi_hbm02_RLAST,
  input  logic   [1:0] m_axi_hbm02_RRESP,
  output logic         m_axi_hbm02_AWVALID,
  input  logic         m_axi_hbm02_AWREADY,
  output logic  [63:0] m_axi_hbm02_AWADDR,
  output logic   [7:0] m_axi_hbm02_AWLEN,
  output logic         m_axi_hbm02_WVALID,
  input  logic         m_axi_hbm02_WREADY,
  output logic [255:0] m_axi_hbm02_WDATA,
  output logic         m_axi_hbm02_WLAST,
  input  logic         m_axi_hbm02_BVALID,
  output logic         m_axi_hbm02_BREADY,
  input  logic   [1:0] m_axi_hbm02_BRESP,

  output logic         m_axi_hbm03_ARVALID,
  input  logic         m_axi_hbm03_ARREADY,
  output logic  [63:0] m_axi_hbm03_ARADDR,
  output logic   [7:0] m_axi_hbm03_ARLEN,
  input  logic         m_axi_hbm03_RVALID,
  output logic         m_axi_hbm03_RREADY,
  input  logic [255:0] m_axi_hbm03_RDATA,
  input  logic         m_axi_hbm03_RLAST,
  input  logic   [1:0] m_axi_hbm03_RRESP,
  output logic         m_axi_hbm03_AWVALID,
  input  logic         m_axi_hbm03_AWREADY,
  output logic  [63:0] m_axi_hbm03_AWADDR,
  output logic   [7:0] m_axi_hbm03_AWLEN,
  output logic         m_axi_hbm03_WVALID,
  input  logic         m_axi_hbm03_WREADY,
  output logic [255:0] m_axi_hbm03_WDATA,
  output logic         m_axi_hbm03_WLAST,
  input  logic         m_axi_hbm03_BVALID,
  output logic         m_axi_hbm03_BREADY,
  input  logic   [1:0] m_axi_hbm03_BRESP,

  output logic         m_axi_hbm04_ARVALID,
  input  logic         m_axi_hbm04_ARREADY,
  output logic  [63:0] m_axi_hbm04_ARADDR,
  output logic   [7:0] m_axi_hbm04_ARLEN,
  input  logic         m_axi_hbm04_RVALID,
  output logic         m_axi_hbm04_RREADY,
  input  logic [255:0] m_axi_hbm04_RDATA,
  input  logic         m_axi_hbm04_RLAST,
  input  logic   [1:0] m_axi_hbm04_RRESP,
  output logic         m_axi_hbm04_AWVALID,
  input  logic         m_axi_hbm04_AWREADY,
  output logic  [63:0] m_axi_hbm04_AWADDR,
  output logic   [7:0] m_axi_hbm04_AWLEN,
  output logic         m_axi_hbm04_WVALID,
  input  logic         m_axi_hbm04_WREADY,
  output logic [255:0] m_axi_hbm04_WDATA,
  output logic         m_axi_hbm04_WLAST,
  input  logic         m_axi_hbm04_BVALID,
  output logic         m_axi_hbm04_BREADY,
  input  logic   [1:0] m_axi_hbm04_BRESP,

  output logic         m_axi_hbm05_ARVALID,
  input  logic         m_axi_hbm05_ARREADY,
  output logic  [63:0] m_axi_hbm05_ARADDR,
  output logic   [7:0] m_axi_hbm05_ARLEN,
  input  logic         m_axi_hbm05_RVALID,
  output logic         m_axi_hbm05_RREADY,
  input  logic [255:0] m_axi_hbm05_RDATA,
  input  logic         m_axi_hbm05_RLAST,
  input  logic   [1:0] m_axi_hbm05_RRESP,
  output logic         m_axi_hbm05_AWVALID,
  input  logic         m_axi_hbm05_AWREADY,
  output logic  [63:0] m_axi_hbm05_AWADDR,
  output logic   [7:0] m_axi_hbm05_AWLEN,
  output logic         m_axi_hbm05_WVALID,
  input  logic         m_axi_hbm05_WREADY,
  output logic [255:0] m_axi_hbm05_WDATA,
  output logic         m_axi_hbm05_WLAST,
  input  logic         m_axi_hbm05_BVALID,
  output logic         m_axi_hbm05_BREADY,
  input  logic   [1:0] m_axi_hbm05_BRESP,

  output logic         m_axi_hbm06_ARVALID,
  input  logic         m_axi_hbm06_ARREADY,
  output logic  [63:0] m_axi_hbm06_ARADDR,
  output logic   [7:0] m_axi_hbm06_ARLEN,
  input  logic         m_axi_hbm06_RVALID,
  output logic         m_axi_hbm06_RREADY,
  input  logic [255:0] m_axi_hbm06_RDATA,
  input  logic         m_axi_hbm06_RLAST,
  input  logic   [1:0] m_axi_hbm06_RRESP,
  output logic         m_axi_hbm06_AWVALID,
  input  logic         m_axi_hbm06_AWREADY,
  output logic  [63:0] m_axi_hbm06_AWADDR,
  output logic   [7:0] m_axi_hbm06_AWLEN,
  output logic         m_axi_hbm06_WVALID,
  input  logic         m_axi_hbm06_WREADY,
  output logic [255:0] m_axi_hbm06_WDATA,
  output logic         m_axi_hbm06_WLAST,
  input  logic         m_axi_hbm06_BVALID,
  output logic         m_axi_hbm06_BREADY,
  input  logic   [1:0] m_axi_hbm06_BRESP,

  output logic         m_axi_hbm07_ARVALID,
  input  logic         m_axi_hbm07_ARREADY,
  output logic  [63:0] m_axi_hbm07_ARADDR,
  output logic   [7:0] m_axi_hbm07_ARLEN,
  input  logic         m_axi_hbm07_RVALID,
  output logic         m_axi_hbm07_RREADY,
  input  logic [255:0] m_axi_hbm07_RDATA,
  input  logic         m_axi_hbm07_RLAST,
  input  logic   [1:0] m_axi_hbm07_RRESP,
  output logic         m_axi_hbm07_AWVALID,
  input  logic         m_axi_hbm07_AWREADY,
  output logic  [63:0] m_axi_hbm07_AWADDR,
  output logic   [7:0] m_axi_hbm07_AWLEN,
  output logic         m_axi_hbm07_WVALID,
  input  logic         m_axi_hbm07_WREADY,
  output logic [255:0] m_axi_hbm07_WDATA,
  output logic         m_axi_hbm07_WLAST,
  input  logic         m_axi_hbm07_BVALID,
  output logic         m_axi_hbm07_BREADY,
  input  logic   [1:0] m_axi_hbm07_BRESP,

  output logic         m_axi_hbm08_ARVALID,
  input  logic         m_axi_hbm08_ARREADY,
  output logic  [63:0] m_axi_hbm08_ARADDR,
  output logic   [7:0] m_axi_hbm08_ARLEN,
  input  logic         m_axi_hbm08_RVALID,
  output logic         m_axi_hbm08_RREADY,
  input  logic [255:0] m_axi_hbm08_RDATA,
  input  logic         m_axi_hbm08_RLAST,
  input  logic   [1:0] m_axi_hbm08_RRESP,
  output logic         m_axi_hbm08_AWVALID,
  input  logic         m_axi_hbm08_AWREADY,
  output logic  [63:0] m_axi_hbm08_AWADDR,
  output logic   [7:0] m_axi_hbm08_AWLEN,
  output logic         m_axi_hbm08_WVALID,
  input  logic         m_axi_hbm08_WREADY,
  output logic [255:0] m_axi_hbm08_WDATA,
  output logic         m_axi_hbm08_WLAST,
  input  logic         m_axi_hbm08_BVALID,
  output logic         m_axi_hbm08_BREADY,
  input  logic   [1:0] m_axi_hbm08_BRESP,

  output logic         m_axi_hbm09_ARVALID,
  input  logic         m_axi_hbm09_ARREADY,
  output logic  [63:0] m_axi_hbm09_ARADDR,
  output logic   [7:0] m_axi_hbm09_ARLEN,
  input  logic         m_axi_hbm09_RVALID,
  output logic         m_axi_hbm09_RREADY,
  input  logic [255:0] m_axi_hbm09_RDATA,
  input  logic         m_axi_hbm09_RLAST,
  input  logic   [1:0] m_axi_hbm09_RRESP,
  output logic         m_axi_hbm09_AWVALID,
  input  logic         m_axi_hbm09_AWREADY,
  output logic  [63:0] m_axi_hbm09_AWADDR,
  output logic   [7:0] m_axi_hbm09_AWLEN,
  output logic         m_axi_hbm09_WVALID,
  input  logic         m_axi_hbm09_WREADY,
  output logic [255:0] m_axi_hbm09_WDATA,
  output logic         m_axi_hbm09_WLAST,
  input  logic         m_axi_hbm09_BVALID,
  output logic         m_axi_hbm09_BREADY,
  input  logic   [1:0] m_axi_hbm09_BRESP,

  output logic         m_axi_hbm10_ARVALID,
  input  logic         m_axi_hbm10_ARREADY,
  output logic  [63:0] m_axi_hbm10_ARADDR,
  output logic   [7:0] m_axi_hbm10_ARLEN,
  input  logic         m_axi_hbm10_RVALID,
  output logic         m_axi_hbm10_RREADY,
  input  logic [255:0] m_axi_hbm10_RDATA,
  input  logic         m_axi_hbm10_RLAST,
  input  logic   [1:0] m_axi_hbm10_RRESP,
  output logic         m_axi_hbm10_AWVALID,
  input  logic         m_axi_hbm10_AWREADY,
  output logic  [63:0] m_axi_hbm10_AWADDR,
  output logic   [7:0] m_axi_hbm10_AWLEN,
  output logic         m_axi_hbm10_WVALID,
  input  logic         m_axi_hbm10_WREADY,
  output logic [255:0] m_axi_hbm10_WDATA,
  output logic         m_axi_hbm10_WLAST,
  input  logic         m_axi_hbm10_BVALID,
  output logic         m_axi_hbm10_BREADY,
  input  logic   [1:0] m_axi_hbm10_BRESP,

  output logic         m_axi_hbm11_ARVALID,
  input  logic         m_axi_hbm11_ARREADY,
  output logic  [63:0] m_axi_hbm11_ARADDR,
  output logic   [7:0] m_axi_hbm11_ARLEN,
  input  logic         m_axi_hbm11_RVALID,
  output logic         m_axi_hbm11_RREADY,
  input  logic [255:0] m_axi_hbm11_RDATA,
  input  logic         m_axi_hbm11_RLAST,
  input  logic   [1:0] m_axi_hbm11_RRESP,
  output logic         m_axi_hbm11_AWVALID,
  input  logic         m_axi_hbm11_AWREADY,
  output logic  [63:0] m_axi_hbm11_AWADDR,
  output logic   [7:0] m_axi_hbm11_AWLEN,
  output logic         m_axi_hbm11_WVALID,
  input  logic         m_axi_hbm11_WREADY,
  output logic [255:0] m_axi_hbm11_WDATA,
  output logic         m_axi_hbm11_WLAST,
  input  logic         m_axi_hbm11_BVALID,
  output logic         m_axi_hbm11_BREADY,
  input  logic   [1:0] m_axi_hbm11_BRESP,

  output logic         m_axi_hbm12_ARVALID,
  input  logic         m_axi_hbm12_ARREADY,
  output logic  [63:0] m_axi_hbm12_ARADDR,
  output logic   [7:0] m_axi_hbm12_ARLEN,
  input  logic         m_axi_hbm12_RVALID,
  output logic         m_axi_hbm12_RREADY,
  input  logic [255:0] m_axi_hbm12_RDATA,
  input  logic         m_axi_hbm12_RLAST,
  input  logic   [1:0] m_axi_hbm12_RRESP,
  output logic         m_axi_hbm12_AWVALID,
  input  logic         m_axi_hbm12_AWREADY,
  output logic  [63:0] m_axi_hbm12_AWADDR,
  output logic   [7:0] m_axi_hbm12_AWLEN,
  output logic         m_axi_hbm12_WVALID,
  input  logic         m_axi_hbm12_WREADY,
  output logic [255:0] m_axi_hbm12_WDATA,
  output logic         m_axi_hbm12_WLAST,
  input  logic         m_axi_hbm12_BVALID,
  output logic         m_axi_hbm12_BREADY,
  input  logic   [1:0] m_axi_hbm12_BRESP,

  output logic         m_axi_hbm13_ARVALID,
  input  logic         m_axi_hbm13_ARREADY,
  output logic  [63:0] m_axi_hbm13_ARADDR,
  output logic   [7:0] m_axi_hbm13_ARLEN,
  input  logic         m_axi_hbm13_RVALID,
  output logic         m_axi_hbm13_RREADY,
  input  logic [255:0] m_axi_hbm13_RDATA,
  input  logic         m_axi_hbm13_RLAST,
  input  logic   [1:0] m_axi_hbm13_RRESP,
  output logic         m_axi_hbm13_AWVALID,
  input  logic         m_axi_hbm13_AWREADY,
  output logic  [63:0] m_axi_hbm13_AWADDR,
  output logic   [7:0] m_axi_hbm13_AWLEN,
  output logic         m_axi_hbm13_WVALID,
  input  logic         m_axi_hbm13_WREADY,
  output logic [255:0] m_axi_hbm13_WDATA,
  output logic         m_axi_hbm13_WLAST,
  input  logic         m_axi_hbm13_BVALID,
  output logic         m_axi_hbm13_BREADY,
  input  logic   [1:0] m_axi_hbm13_BRESP,

  output logic         m_axi_hbm14_ARVALID,
  input  logic         m_axi_hbm14_ARREADY,
  output logic  [63:0] m_axi_hbm14_ARADDR,
  output logic   [7:0] m_axi_hbm14_ARLEN,
  input  logic         m_axi_hbm14_RVALID,
  output logic         m_axi_hbm14_RREADY,
  input  logic [255:0] m_axi_hbm14_RDATA,
  input  logic         m_axi_hbm14_RLAST,
  input  logic   [1:0] m_axi_hbm14_RRESP,
  output logic         m_axi_hbm14_AWVALID,
  input  logic         m_axi_hbm14_AWREADY,
  output logic  [63:0] m_axi_hbm14_AWADDR,
  output logic   [7:0] m_axi_hbm14_AWLEN,
  output logic         m_axi_hbm14_WVALID,
  input  logic         m_axi_hbm14_WREADY,
  output logic [255:0] m_axi_hbm14_WDATA,
  output logic         m_axi_hbm14_WLAST,
  input  logic         m_axi_hbm14_BVALID,
  output logic         m_axi_hbm14_BREADY,
  input  logic   [1:0] m_axi_hbm14_BRESP,

  output logic         m_axi_hbm15_ARVALID,
  input  logic         m_axi_hbm15_ARREADY,
  output logic  [63:0] m_axi_hbm15_ARADDR,
  output logic   [7:0] m_axi_hbm15_ARLEN,
  input  logic         m_axi_hbm15_RVALID,
  output logic         m_axi_hbm15_RREADY,
  input  logic [255:0] m_axi_hbm15_RDATA,
  input  logic         m_axi_hbm15_RLAST,
  input  logic   [1:0] m_axi_hbm15_RRESP,
  output logic         m_axi_hbm15_AWVALID,
  input  logic         m_axi_hbm15_AWREADY,
  output logic  [63:0] m_axi_hbm15_AWADDR,
  output logic   [7:0] m_axi_hbm15_AWLEN,
  output logic         m_axi_hbm15_WVALID,
  input  logic         m_axi_hbm15_WREADY,
  output logic [255:0] m_axi_hbm15_WDATA,
  output logic         m_axi_hbm15_WLAST,
  input  logic         m_axi_hbm15_BVALID,
  output logic         m_axi_hbm15_BREADY,
  input  logic   [1:0] m_axi_hbm15_BRESP,

  output logic         m_axi_hbm16_ARVALID,
  input  logic         m_axi_hbm16_ARREADY,
  output logic  [63:0] m_axi_hbm16_ARADDR,
  output logic   [7:0] m_axi_hbm16_ARLEN,
  input  logic         m_axi_hbm16_RVALID,
  output logic         m_axi_hbm16_RREADY,
  input  logic [255:0] m_axi_hbm16_RDATA,
  input  logic         m_axi_hbm16_RLAST,
  input  logic   [1:0] m_axi_hbm16_RRESP,
  output logic         m_axi_hbm16_AWVALID,
  input  logic         m_axi_hbm16_AWREADY,
  output logic  [63:0] m_axi_hbm16_AWADDR,
  output logic   [7:0] m_axi_hbm16_AWLEN,
  output logic         m_axi_hbm16_WVALID,
  input  logic         m_axi_hbm16_WREADY,
  output logic [255:0] m_axi_hbm16_WDATA,
  output logic         m_axi_hbm16_WLAST,
  input  logic         m_axi_hbm16_BVALID,
  output logic         m_axi_hbm16_BREADY,
  input  logic   [1:0] m_axi_hbm16_BRESP,

  output logic         m_axi_hbm17_ARVALID,
  input  logic         m_axi_hbm17_ARREADY,
  output logic  [63:0] m_axi_hbm17_ARADDR,
  output logic   [7:0] m_axi_hbm17_ARLEN,
  input  logic         m_axi_hbm17_RVALID,
  output logic         m_axi_hbm17_RREADY,
  input  logic [255:0] m_axi_hbm17_RDATA,
  input  logic         m_axi_hbm17_RLAST,
  input  logic   [1:0] m_axi_hbm17_RRESP,
  output logic         m_axi_hbm17_AWVALID,
  input  logic         m_axi_hbm17_AWREADY,
  output logic  [63:0] m_axi_hbm17_AWADDR,
  output logic   [7:0] m_axi_hbm17_AWLEN,
  output logic         m_axi_hbm17_WVALID,
  input  logic         m_axi_hbm17_WREADY,
  output logic [255:0] m_axi_hbm17_WDATA,
  output logic         m_axi_hbm17_WLAST,
  input  logic         m_axi_hbm17_BVALID,
  output logic         m_axi_hbm17_BREADY,
  input  logic   [1:0] m_axi_hbm17_BRESP,

  output logic         m_axi_hbm18_ARVALID,
  input  logic         m_axi_hbm18_ARREADY,
  output logic  [63:0] m_axi_hbm18_ARADDR,
  output logic   [7:0] m_axi_hbm18_ARLEN,
  input  logic         m_axi_hbm18_RVALID,
  output logic         m_axi_hbm18_RREADY,
  input  logic [255:0] m_axi_hbm18_RDATA,
  input  logic         m_axi_hbm18_RLAST,
  input  logic   [1:0] m_axi_hbm18_RRESP,
  output logic         m_axi_hbm18_AWVALID,
  input  logic         m_axi_hbm18_AWREADY,
  output logic  [63:0] m_axi_hbm18_AWADDR,
  output logic   [7:0] m_axi_hbm18_AWLEN,
  output logic         m_axi_hbm18_WVALID,
  input  logic         m_axi_hbm18_WREADY,
  output logic [255:0] m_axi_hbm18_WDATA,
  output logic         m_axi_hbm18_WLAST,
  input  logic         m_axi_hbm18_BVALID,
  output logic         m_axi_hbm18_BREADY,
  input  logic   [1:0] m_axi_hbm18_BRESP,

  output logic         m_axi_hbm19_ARVALID,
  input  logic         m_axi_hbm19_ARREADY,
  output logic  [63:0] m_axi_hbm19_ARADDR,
  output logic   [7:0] m_axi_hbm19_ARLEN,
  input  logic         m_axi_hbm19_RVALID,
  output logic         m_axi_hbm19_RREADY,
  input  logic [255:0] m_axi_hbm19_RDATA,
  input  logic         m_axi_hbm19_RLAST,
  input  logic   [1:0] m_axi_hbm19_RRESP,
  output logic         m_axi_hbm19_AWVALID,
  input  logic         m_axi_hbm19_AWREADY,
  output logic  [63:0] m_axi_hbm19_AWADDR,
  output logic   [7:0] m_axi_hbm19_AWLEN,
  output logic         m_axi_hbm19_WVALID,
  input  logic         m_axi_hbm19_WREADY,
  output logic [255:0] m_axi_hbm19_WDATA,
  output logic         m_axi_hbm19_WLAST,
  input  logic         m_axi_hbm19_BVALID,
  output logic         m_axi_hbm19_BREADY,
  input  logic   [1:0] m_axi_hbm19_BRESP,

  output logic         m_axi_hbm20_ARVALID,
  input  logic         m_axi_hbm20_ARREADY,
  output logic  [63:0] m_axi_hbm20_ARADDR,
  output logic   [7:0] m_axi_hbm20_ARLEN,
  input  logic         m_axi_hbm20_RVALID,
  output logic         m_axi_hbm20_RREADY,
  input  logic [255:0] m_axi_hbm20_RDATA,
  input  logic         m_axi_hbm20_RLAST,
  input  logic   [1:0] m_axi_hbm20_RRESP,
  output logic         m_axi_hbm20_AWVALID,
  input  logic         m_axi_hbm20_AWREADY,
  output logic  [63:0] m_axi_hbm20_AWADDR,
  output logic   [7:0] m_axi_hbm20_AWLEN,
  output logic         m_axi_hbm20_WVALID,
  input  logic         m_axi_hbm20_WREADY,
  output logic [255:0] m_axi_hbm20_WDATA,
  output logic         m_axi_hbm20_WLAST,
  input  logic         m_axi_hbm20_BVALID,
  output logic         m_axi_hbm20_BREADY,
  input  logic   [1:0] m_axi_hbm20_BRESP,

  output logic         m_axi_hbm21_ARVALID,
  input  logic         m_axi_hbm21_ARREADY,
  output logic  [63:0] m_axi_hbm21_ARADDR,
  output logic   [7:0] m_axi_hbm21_ARLEN,
  input  logic         m_axi_hbm21_RVALID,
  output logic         m_axi_hbm21_RREADY,
  input  logic [255:0] m_axi_hbm21_RDATA,
  input  logic         m_axi_hbm21_RLAST,
  input  logic   [1:0] m_axi_hbm21_RRESP,
  output logic         m_axi_hbm21_AWVALID,
  input  logic         m_axi_hbm21_AWREADY,
  output logic  [63:0] m_axi_hbm21_AWADDR,
  output logic   [7:0] m_axi_hbm21_AWLEN,
  output logic         m_axi_hbm21_WVALID,
  input  logic         m_axi_hbm21_WREADY,
  output logic [255:0] m_axi_hbm21_WDATA,
  output logic         m_axi_hbm21_WLAST,
  input  logic         m_axi_hbm21_BVALID,
  output logic         m_axi_hbm21_BREADY,
  input  logic   [1:0] m_axi_hbm21_BRESP,

  output logic         m_axi_hbm22_ARVALID,
  input  logic         m_axi_hbm22_ARREADY,
  output logic  [63:0] m_axi_hbm22_ARADDR,
  output logic   [7:0] m_axi_hbm22_ARLEN,
  input  logic         m_axi_hbm22_RVALID,
  output logic         m_axi_hbm22_RREADY,
  input  logic [255:0] m_axi_hbm22_RDATA,
  input  logic         m_axi_hbm22_RLAST,
  input  logic   [1:0] m_axi_hbm22_RRESP,
  output logic         m_axi_hbm22_AWVALID,
  input  logic         m_axi_hbm22_AWREADY,
  output logic  [63:0] m_axi_hbm22_AWADDR,
  output logic   [7:0] m_axi_hbm22_AWLEN,
  output logic         m_axi_hbm22_WVALID,
  input  logic         m_axi_hbm22_WREADY,
  output logic [255:0] m_axi_hbm22_WDATA,
  output logic         m_axi_hbm22_WLAST,
  input  logic         m_axi_hbm22_BVALID,
  output logic         m_axi_hbm22_BREADY,
  input  logic   [1:0] m_axi_hbm22_BRESP,

  output logic         m_axi_hbm23_ARVALID,
  input  logic         m_axi_hbm23_ARREADY,
  output logic  [63:0] m_axi_hbm23_ARADDR,
  output logic   [7:0] m_axi_hbm23_ARLEN,
  input  logic         m_axi_hbm23_RVALID,
  output logic         m_axi_hbm23_RREADY,
  input  logic [255:0] m_axi_hbm23_RDATA,
  input  logic         m_axi_hbm23_RLAST,
  input  logic   [1:0] m_axi_hbm23_RRESP,
  output logic         m_axi_hbm23_AWVALID,
  input  logic         m_axi_hbm23_AWREADY,
  output logic  [63:0] m_axi_hbm23_AWADDR,
  output logic   [7:0] m_axi_hbm23_AWLEN,
  output logic         m_axi_hbm23_WVALID,
  input  logic         m_axi_hbm23_WREADY,
  output logic [255:0] m_axi_hbm23_WDATA,
  output logic         m_axi_hbm23_WLAST,
  input  logic         m_axi_hbm23_BVALID,
  output logic         m_axi_hbm23_BREADY,
  input  logic   [1:0] m_axi_hbm23_BRESP,

  output logic         m_axi_hbm24_ARVALID,
  input  logic         m_axi_hbm24_ARREADY,
  output logic  [63:0] m_axi_hbm24_ARADDR,
  output logic   [7:0] m_axi_hbm24_ARLEN,
  input  logic         m_axi_hbm24_RVALID,
  output logic         m_axi_hbm24_RREADY,
  input  logic [255:0] m_axi_hbm24_RDATA,
  input  logic         m_axi_hbm24_RLAST,
  input  logic   [1:0] m_axi_hbm24_RRESP,
  output logic         m_axi_hbm24_AWVALID,
  input  logic         m_axi_hbm24_AWREADY,
  output logic  [63:0] m_axi_hbm24_AWADDR,
  output logic   [7:0] m_axi_hbm24_AWLEN,
  output logic         m_axi_hbm24_WVALID,
  input  logic         m_axi_hbm24_WREADY,
  output logic [255:0] m_axi_hbm24_WDATA,
  output logic         m_axi_hbm24_WLAST,
  input  logic         m_axi_hbm24_BVALID,
  output logic         m_axi_hbm24_BREADY,
  input  logic   [1:0] m_axi_hbm24_BRESP,

  output logic         m_axi_hbm25_ARVALID,
  input  logic         m_axi_hbm25_ARREADY,
  output logic  [63:0] m_axi_hbm25_ARADDR,
  output logic   [7:0] m_axi_hbm25_ARLEN,
  input  logic         m_axi_hbm25_RVALID,
  output logic         m_axi_hbm25_RREADY,
  input  logic [255:0] m_axi_hbm25_RDATA,
  input  logic         m_axi_hbm25_RLAST,
  input  logic   [1:0] m_axi_hbm25_RRESP,
  output logic         m_axi_hbm25_AWVALID,
  input  logic         m_axi_hbm25_AWREADY,
  output logic  [63:0] m_axi_hbm25_AWADDR,
  output logic   [7:0] m_axi_hbm25_AWLEN,
  output logic         m_axi_hbm25_WVALID,
  input  logic         m_axi_hbm25_WREADY,
  output logic [255:0] m_axi_hbm25_WDATA,
  output logic         m_axi_hbm25_WLAST,
  input  logic         m_axi_hbm25_BVALID,
  output logic         m_axi_hbm25_BREADY,
  input  logic   [1:0] m_axi_hbm25_BRESP,

  output logic         m_axi_hbm26_ARVALID,
  input  logic         m_axi_hbm26_ARREADY,
  output logic  [63:0] m_axi_hbm26_ARADDR,
  output logic   [7:0] m_axi_hbm26_ARLEN,
  input  logic         m_axi_hbm26_RVALID,
  output logic         m_axi_hbm26_RREADY,
  input  logic [255:0] m_axi_hbm26_RDATA,
  input  logic         m_axi_hbm26_RLAST,
  input  logic   [1:0] m_axi_hbm26_RRESP,
  output logic         m_axi_hbm26_AWVALID,
  input  logic         m_axi_hbm26_AWREADY,
  output logic  [63:0] m_axi_hbm26_AWADDR,
  output logic   [7:0] m_axi_hbm26_AWLEN,
  output logic         m_axi_hbm26_WVALID,
  input  logic         m_axi_hbm26_WREADY,
  output logic [255:0] m_axi_hbm26_WDATA,
  output logic         m_axi_hbm26_WLAST,
  input  logic         m_axi_hbm26_BVALID,
  output logic         m_axi_hbm26_BREADY,
  input  logic   [1:0] m_axi_hbm26_BRESP,

  output logic         m_axi_hbm27_ARVALID,
  input  logic         m_axi_hbm27_ARREADY,
  output logic  [63:0] m_axi_hbm27_ARADDR,
  output logic   [7:0] m_axi_hbm27_ARLEN,
  input  logic         m_axi_hbm27_RVALID,
  output logic         m_axi_hbm27_RREADY,
  input  logic [255:0] m_axi_hbm27_RDATA,
  input  logic         m_axi_hbm27_RLAST,
  input  logic   [1:0] m_axi_hbm27_RRESP,
  output logic         m_axi_hbm27_AWVALID,
  input  logic         m_axi_hbm27_AWREADY,
  output logic  [63:0] m_axi_hbm27_AWADDR,
  output logic   [7:0] m_axi_hbm27_AWLEN,
  output logic         m_axi_hbm27_WVALID,
  input  logic         m_axi_hbm27_WREADY,
  output logic [255:0] m_axi_hbm27_WDATA,
  output logic         m_axi_hbm27_WLAST,
  input  logic         m_axi_hbm27_BVALID,
  output logic         m_axi_hbm27_BREADY,
  input  logic   [1:0] m_axi_hbm27_BRESP,

  output logic         m_axi_hbm28_ARVALID,
  input  logic         m_axi_hbm28_ARREADY,
  output logic  [63:0] m_axi_hbm28_ARADDR,
  output logic   [7:0] m_axi_hbm28_ARLEN,
  input  logic         m_axi_hbm28_RVALID,
  output logic         m_axi_hbm28_RREADY,
  input  logic [255:0] m_axi_hbm28_RDATA,
  input  logic         m_axi_hbm28_RLAST,
  input  logic   [1:0] m_axi_hbm28_RRESP,
  output logic         m_axi_hbm28_AWVALID,
  input  logic         m_axi_hbm28_AWREADY,
  output logic  [63:0] m_axi_hbm28_AWADDR,
  output logic   [7:0] m_axi_hbm28_AWLEN,
  output logic         m_axi_hbm28_WVALID,
  input  logic         m_axi_hbm28_WREADY,
  output logic [255:0] m_axi_hbm28_WDATA,
  output logic         m_axi_hbm28_WLAST,
  input  logic         m_axi_hbm28_BVALID,
  output logic         m_axi_hbm28_BREADY,
  input  logic   [1:0] m_axi_hbm28_BRESP,

  output logic         m_axi_hbm29_ARVALID,
  input  logic         m_axi_hbm29_ARREADY,
  output logic  [63:0] m_axi_hbm29_ARADDR,
  output logic   [7:0] m_axi_hbm29_ARLEN,
  input  logic         m_axi_hbm29_RVALID,
  output logic         m_axi_hbm29_RREADY,
  input  logic [255:0] m_axi_hbm29_RDATA,
  input  logic         m_axi_hbm29_RLAST,
  input  logic   [1:0] m_axi_hbm29_RRESP,
  output logic         m_axi_hbm29_AWVALID,
  input  logic         m_axi_hbm29_AWREADY,
  output logic  [63:0] m_axi_hbm29_AWADDR,
  output logic   [7:0] m_axi_hbm29_AWLEN,
  output logic         m_axi_hbm29_WVALID,
  input  logic         m_axi_hbm29_WREADY,
  output logic [255:0] m_axi_hbm29_WDATA,
  output logic         m_axi_hbm29_WLAST,
  input  logic         m_axi_hbm29_BVALID,
  output logic         m_axi_hbm29_BREADY,
  input  logic   [1:0] m_axi_hbm29_BRESP,

  output logic         m_axi_hbm30_ARVALID,
  input  logic         m_axi_hbm30_ARREADY,
  output logic  [63:0] m_axi_hbm30_ARADDR,
  output logic   [7:0] m_axi_hbm30_ARLEN,
  input  logic         m_axi_hbm30_RVALID,
  output logic         m_axi_hbm30_RREADY,
  input  logic [255:0] m_axi_hbm30_RDATA,
  input  logic         m_axi_hbm30_RLAST,
  input  logic   [1:0] m_axi_hbm30_RRESP,
  output logic         m_axi_hbm30_AWVALID,
  input  logic         m_axi_hbm30_AWREADY,
  output logic  [63:0] m_axi_hbm30_AWADDR,
  output logic   [7:0] m_axi_hbm30_AWLEN,
  output logic         m_axi_hbm30_WVALID,
  input  logic         m_axi_hbm30_WREADY,
  output logic [255:0] m_axi_hbm30_WDATA,
  output logic         m_axi_hbm30_WLAST,
  input  logic         m_axi_hbm30_BVALID,
  output logic         m_axi_hbm30_BREADY,
  input  logic   [1:0] m_axi_hbm30_BRESP,

  output logic         m_axi_hbm31_ARVALID,
  input  logic         m_axi_hbm31_ARREADY,
  output logic  [63:0] m_axi_hbm31_ARADDR,
  output logic   [7:0] m_axi_hbm31_ARLEN,
  input  logic         m_axi_hbm31_RVALID,
  output logic         m_axi_hbm31_RREADY,
  input  logic [255:0] m_axi_hbm31_RDATA,
  input  logic         m_axi_hbm31_RLAST,
  input  logic   [1:0] m_axi_hbm31_RRESP,
  output logic         m_axi_hbm31_AWVALID,
  input  logic         m_axi_hbm31_AWREADY,
  output logic  [63:0] m_axi_hbm31_AWADDR,
  output logic   [7:0] m_axi_hbm31_AWLEN,
  output logic         m_axi_hbm31_WVALID,
  input  logic         m_axi_hbm31_WREADY,
  output logic [255:0] m_axi_hbm31_WDATA,
  output logic         m_axi_hbm31_WLAST,
  input  logic         m_axi_hbm31_BVALID,
  output logic         m_axi_hbm31_BREADY,
  input  logic   [1:0] m_axi_hbm31_BRESP,

  input  logic         s_axi_control_AWVALID,
  output logic         s_axi_control_AWREADY,
  input  logic  [11:0] s_axi_control_AWADDR,
  input  logic         s_axi_control_WVALID,
  output logic         s_axi_control_WREADY,
  input  logic  [31:0] s_axi_control_WDATA,
  input  logic   [3:0] s_axi_control_WSTRB,
  output logic         s_axi_control_BVALID,
  input  logic         s_axi_control_BREADY,
  output logic   [1:0] s_axi_control_BRESP,
  input  logic         s_axi_control_ARVALID,
  output logic         s_axi_control_ARREADY,
  input  logic  [11:0] s_axi_control_ARADDR,
  output logic         s_axi_control_RVALID,
  input  logic         s_axi_control_RREADY,
  output logic  [31:0] s_axi_control_RDATA,
  output logic   [1:0] s_axi_control_RRESP,

  input  logic         clk_i,
  input  logic         rst_ni,
  output logic         interrupt_o
);

  localparam int unsigned Ports = keyloom_reg_pkg::ArenaPointers;

  // The platform's reset comes from far away.
  (* shreg_extract = "no" *) logic [2:0] rst_q;

  // AXI wants every VALID low throughout reset, and the core's fall only at its fifth edge.
  // This holds them low from the first edge until then.
  logic in_reset_q;

  always_ff @(posedge clk_i) begin
    rst_q <= {rst_q[1:0], !rst_ni};
    in_reset_q <= !rst_ni || rst_q != '0;
  end

  logic         start, done;
  logic  [63:0] base [Ports];
  logic  [63:0] program_base, counter;
  logic  [31:0] program_length, arena_rows, fault_pc;
  logic [127:0] method_table;
  logic   [7:0] status;
  logic   [5:0] counter_index;

  logic         ar_valid [Ports];
  logic         ar_ready [Ports];
  logic  [63:0] ar_addr [Ports];
  logic   [7:0] ar_len [Ports];
  logic         r_valid [Ports];
  logic         r_ready [Ports];
  logic [255:0] r_data [Ports];
  logic         r_last [Ports];
  logic   [1:0] r_resp [Ports];
  logic         aw_valid [Ports];
  logic         aw_ready [Ports];
  logic  [63:0] aw_addr [Ports];
  logic   [7:0] aw_len [Ports];
  logic         w_valid [Ports];
  logic         w_ready [Ports];
  logic [255:0] w_data [Ports];
  logic         w_last [Ports];
  logic         b_valid [Ports];
  logic         b_ready [Ports];
  logic   [1:0] b_resp [Ports];

  keyloom_control u_control (
    .clk_i,
    .rst_i            (in_reset_q),
    .aw_valid_i       (s_axi_control_AWVALID),
    .aw_ready_o       (s_axi_control_AWREADY),
    .aw_addr_i        (s_axi_control_AWADDR),
    .w_valid_i        (s_axi_control_WVALID),
    .w_ready_o        (s_axi_control_WREADY),
    .w_data_i         (s_axi_control_WDATA),
    .w_strb_i         (s_axi_control_WSTRB),
    .b_valid_o        (s_axi_control_BVALID),
    .b_ready_i        (s_axi_control_BREADY),
    .b_resp_o         (s_axi_control_BRESP),
    .ar_valid_i       (s_axi_control_ARVALID),
    .ar_ready_o       (s_axi_control_ARREADY),
    .ar_addr_i        (s_axi_control_ARADDR),
    .r_valid_o        (s_axi_control_RVALID),
    .r_ready_i        (s_axi_control_RREADY),
    .r_data_o         (s_axi_control_RDATA),
    .r_resp_o         (s_axi_control_RRESP),
    .interrupt_o,
    .start_o          (start),
    .done_i           (done),
    .base_o           (base),
    .program_o        (program_base),
    .program_length_o (program_length),
    .arena_rows_o     (arena_rows),
    .method_table_o   (method_table),
    .status_i         (status),
    .fault_pc_i       (fault_pc),
    .counter_index_o  (counter_index),
    .counter_i        (counter)
  );

  keyloom_core u_core (
    .clk_i,
    .rst_i            (rst_q[1]),
    .ar_valid_o       (ar_valid),
    .ar_ready_i       (ar_ready),
    .ar_addr_o        (ar_addr),
    .ar_len_o         (ar_len),
    .r_valid_i        (r_valid),
    .r_ready_o        (r_ready),
    .r_data_i         (r_data),
    .r_last_i         (r_last),
    .r_resp_i         (r_resp),
    .aw_valid_o       (aw_valid),
    .aw_ready_i       (aw_ready),
    .aw_addr_o        (aw_addr),
    .aw_len_o         (aw_len),
    .w_valid_o        (w_valid),
    .w_ready_i        (w_ready),
    .w_data_o         (w_data),
    .w_last_o         (w_last),
    .b_valid_i        (b_valid),
    .b_ready_o        (b_ready),
    .b_resp_i         (b_resp),
    .start_i          (start),
    .done_o           (done),
    .base_i           (base),
    .program_i        (program_base),
    .program_length_i (program_length),
    .arena_rows_i     (arena_rows),
    .method_table_i   (method_table),
    .status_o         (status),
    .fault_pc_o       (fault_pc),
    .counter_index_i  (counter_index),
    .counter_o        (counter)
  );

  assign m_axi_hbm00_ARVALID = ar_valid[0] && !in_reset_q;
  assign ar_ready[0] = m_axi_hbm00_ARREADY;
  assign m_axi_hbm00_ARADDR = ar_addr[0];
  assign m_axi_hbm00_ARLEN = ar_len[0];
  assign r_valid[0] = m_axi_hbm00_RVALID;
  assign m_axi_hbm00_RREADY = r_ready[0];
  assign r_data[0] = m_axi_hbm00_RDATA;
  assign r_last[0] = m_axi_hbm00_RLAST;
  assign r_resp[0] = m_axi_hbm00_RRESP;
  assign m_axi_hbm00_AWVALID = aw_valid[0] && !in_reset_q;
  assign aw_ready[0] = m_axi_hbm00_AWREADY;
  assign m_axi_hbm00_AWADDR = aw_addr[0];
  assign m_axi_hbm00_AWLEN = aw_len[0];
  assign m_axi_hbm00_WVALID = w_valid[0] && !in_reset_q;
  assign w_ready[0] = m_axi_hbm00_WREADY;
  assign m_axi_hbm00_WDATA = w_data[0];
  assign m_axi_hbm00_WLAST = w_last[0];
  assign b_valid[0] = m_axi_hbm00_BVALID;
  assign m_axi_hbm00_BREADY = b_ready[0];
  assign b_resp[0] = m_axi_hbm00_BRESP;

  assign m_axi_hbm01_ARVALID = ar_valid[1] && !in_reset_q;
  assign ar_ready[1] = m_axi_hbm01_ARREADY;
  assign m_axi_hbm01_ARADDR = ar_addr[1];
  assign m_axi_hbm01_ARLEN = ar_len[1];
  assign r_valid[1] = m_axi_hbm01_RVALID;
  assign m_axi_hbm01_RREADY = r_ready[1];
  assign r_data[1] = m_axi_hbm01_RDATA;
  assign r_last[1] = m_axi_hbm01_RLAST;
  assign r_resp[1] = m_axi_hbm01_RRESP;
  assign m_axi_hbm01_AWVALID = aw_valid[1] && !in_reset_q;
  assign aw_ready[1] = m_axi_hbm01_AWREADY;
  assign m_axi_hbm01_AWADDR = aw_addr[1];
  assign m_axi_hbm01_AWLEN = aw_len[1];
  assign m_axi_hbm01_WVALID = w_valid[1] && !in_reset_q;
  assign w_ready[1] = m_axi_hbm01_WREADY;
  assign m_axi_hbm01_WDATA = w_data[1];
  assign m_axi_hbm01_WLAST = w_last[1];
  assign b_valid[1] = m_axi_hbm01_BVALID;
  assign m_axi_hbm01_BREADY = b_ready[1];
  assign b_resp[1] = m_axi_hbm01_BRESP;

  assign m_axi_hbm02_ARVALID = ar_valid[2] && !in_reset_q;
  assign ar_ready[2] = m_axi_hbm02_ARREADY;
  assign m_axi_hbm02_ARADDR = ar_addr[2];
  assign m_axi_hbm02_ARLEN = ar_len[2];
  assign r_valid[2] = m_axi_hbm02_RVALID;
  assign m_axi_hbm02_RREADY = r_ready[2];
  assign r_data[2] = m_axi_hbm02_RDATA;
  assign r_last[2] = m_axi_hbm02_RLAST;
  assign r_resp[2] = m_axi_hbm02_RRESP;
  assign m_axi_hbm02_AWVALID = aw_valid[2] && !in_reset_q;
  assign aw_ready[2] = m_axi_hbm02_AWREADY;
  assign m_axi_hbm02_AWADDR = aw_addr[2];
  assign m_axi_hbm02_AWLEN = aw_len[2];
  assign m_axi_hbm02_WVALID = w_valid[2] && !in_reset_q;
  assign w_ready[2] = m_axi_hbm02_WREADY;
  assign m_axi_hbm02_WDATA = w_data[2];
  assign m_axi_hbm02_WLAST = w_last[2];
  assign b_valid[2] = m_axi_hbm02_BVALID;
  assign m_axi_hbm02_BREADY = b_ready[2];
  assign b_resp[2] = m_axi_hbm02_BRESP;

  assign m_axi_hbm03_ARVALID = ar_valid[3] && !in_reset_q;
  assign ar_ready[3] = m_axi_hbm03_ARREADY;
  assign m_axi_hbm03_ARADDR = ar_addr[3];
  assign m_axi_hbm03_ARLEN = ar_len[3];
  assign r_valid[3] = m_axi_hbm03_RVALID;
  assign m_axi_hbm03_RREADY = r_ready[3];
  assign r_data[3] = m_axi_hbm03_RDATA;
  assign r_last[3] = m_axi_hbm03_RLAST;
  assign r_resp[3] = m_axi_hbm03_RRESP;
  assign m_axi_hbm03_AWVALID = aw_valid[3] && !in_reset_q;
  assign aw_ready[3] = m_axi_hbm03_AWREADY;
  assign m_axi_hbm03_AWADDR = aw_addr[3];
  assign m_axi_hbm03_AWLEN = aw_len[3];
  assign m_axi_hbm03_WVALID = w_valid[3] && !in_reset_q;
  assign w_ready[3] = m_axi_hbm03_WREADY;
  assign m_axi_hbm03_WDATA = w_data[3];
  assign m_axi_hbm03_WLAST = w_last[3];
  assign b_valid[3] = m_axi_hbm03_BVALID;
  assign m_axi_hbm03_BREADY = b_ready[3];
  assign b_resp[3] = m_axi_hbm03_BRESP;

  assign m_axi_hbm04_ARVALID = ar_valid[4] && !in_reset_q;
  assign ar_ready[4] = m_axi_hbm04_ARREADY;
  assign m_axi_hbm04_ARADDR = ar_addr[4];
  assign m_axi_hbm04_ARLEN = ar_len[4];
  assign r_valid[4] = m_axi_hbm04_RVALID;
  assign m_axi_hbm04_RREADY = r_ready[4];
  assign r_data[4] = m_axi_hbm04_RDATA;
  assign r_last[4] = m_axi_hbm04_RLAST;
  assign r_resp[4] = m_axi_hbm04_RRESP;
  assign m_axi_hbm04_AWVALID = aw_valid[4] && !in_reset_q;
  assign aw_ready[4] = m_axi_hbm04_AWREADY;
  assign m_axi_hbm04_AWADDR = aw_addr[4];
  assign m_axi_hbm04_AWLEN = aw_len[4];
  assign m_axi_hbm04_WVALID = w_valid[4] && !in_reset_q;
  assign w_ready[4] = m_axi_hbm04_WREADY;
  assign m_axi_hbm04_WDATA = w_data[4];
  assign m_axi_hbm04_WLAST = w_last[4];
  assign b_valid[4] = m_axi_hbm04_BVALID;
  assign m_axi_hbm04_BREADY = b_ready[4];
  assign b_resp[4] = m_axi_hbm04_BRESP;

  assign m_axi_hbm05_ARVALID = ar_valid[5] && !in_reset_q;
  assign ar_ready[5] = m_axi_hbm05_ARREADY;
  assign m_axi_hbm05_ARADDR = ar_addr[5];
  assign m_axi_hbm05_ARLEN = ar_len[5];
  assign r_valid[5] = m_axi_hbm05_RVALID;
  assign m_axi_hbm05_RREADY = r_ready[5];
  assign r_data[5] = m_axi_hbm05_RDATA;
  assign r_last[5] = m_axi_hbm05_RLAST;
  assign r_resp[5] = m_axi_hbm05_RRESP;
  assign m_axi_hbm05_AWVALID = aw_valid[5] && !in_reset_q;
  assign aw_ready[5] = m_axi_hbm05_AWREADY;
  assign m_axi_hbm05_AWADDR = aw_addr[5];
  assign m_axi_hbm05_AWLEN = aw_len[5];
  assign m_axi_hbm05_WVALID = w_valid[5] && !in_reset_q;
  assign w_ready[5] = m_axi_hbm05_WREADY;
  assign m_axi_hbm05_WDATA = w_data[5];
  assign m_axi_hbm05_WLAST = w_last[5];
  assign b_valid[5] = m_axi_hbm05_BVALID;
  assign m_axi_hbm05_BREADY = b_ready[5];
  assign b_resp[5] = m_axi_hbm05_BRESP;

  assign m_axi_hbm06_ARVALID = ar_valid[6] && !in_reset_q;
  assign ar_ready[6] = m_axi_hbm06_ARREADY;
  assign m_axi_hbm06_ARADDR = ar_addr[6];
  assign m_axi_hbm06_ARLEN = ar_len[6];
  assign r_valid[6] = m_axi_hbm06_RVALID;
  assign m_axi_hbm06_RREADY = r_ready[6];
  assign r_data[6] = m_axi_hbm06_RDATA;
  assign r_last[6] = m_axi_hbm06_RLAST;
  assign r_resp[6] = m_axi_hbm06_RRESP;
  assign m_axi_hbm06_AWVALID = aw_valid[6] && !in_reset_q;
  assign aw_ready[6] = m_axi_hbm06_AWREADY;
  assign m_axi_hbm06_AWADDR = aw_addr[6];
  assign m_axi_hbm06_AWLEN = aw_len[6];
  assign m_axi_hbm06_WVALID = w_valid[6] && !in_reset_q;
  assign w_ready[6] = m_axi_hbm06_WREADY;
  assign m_axi_hbm06_WDATA = w_data[6];
  assign m_axi_hbm06_WLAST = w_last[6];
  assign b_valid[6] = m_axi_hbm06_BVALID;
  assign m_axi_hbm06_BREADY = b_ready[6];
  assign b_resp[6] = m_axi_hbm06_BRESP;

  assign m_axi_hbm07_ARVALID = ar_valid[7] && !in_reset_q;
  assign ar_ready[7] = m_axi_hbm07_ARREADY;
  assign m_axi_hbm07_ARADDR = ar_addr[7];
  assign m_axi_hbm07_ARLEN = ar_len[7];
  assign r_valid[7] = m_axi_hbm07_RVALID;
  assign m_axi_hbm07_RREADY = r_ready[7];
  assign r_data[7] = m_axi_hbm07_RDATA;
  assign r_last[7] = m_axi_hbm07_RLAST;
  assign r_resp[7] = m_axi_hbm07_RRESP;
  assign m_axi_hbm07_AWVALID = aw_valid[7] && !in_reset_q;
  assign aw_ready[7] = m_axi_hbm07_AWREADY;
  assign m_axi_hbm07_AWADDR = aw_addr[7];
  assign m_axi_hbm07_AWLEN = aw_len[7];
  assign m_axi_hbm07_WVALID = w_valid[7] && !in_reset_q;
  assign w_ready[7] = m_axi_hbm07_WREADY;
  assign m_axi_hbm07_WDATA = w_data[7];
  assign m_axi_hbm07_WLAST = w_last[7];
  assign b_valid[7] = m_axi_hbm07_BVALID;
  assign m_axi_hbm07_BREADY = b_ready[7];
  assign b_resp[7] = m_axi_hbm07_BRESP;

  assign m_axi_hbm08_ARVALID = ar_valid[8] && !in_reset_q;
  assign ar_ready[8] = m_axi_hbm08_ARREADY;
  assign m_axi_hbm08_ARADDR = ar_addr[8];
  assign m_axi_hbm08_ARLEN = ar_len[8];
  assign r_valid[8] = m_axi_hbm08_RVALID;
  assign m_axi_hbm08_RREADY = r_ready[8];
  assign r_data[8] = m_axi_hbm08_RDATA;
  assign r_last[8] = m_axi_hbm08_RLAST;
  assign r_resp[8] = m_axi_hbm08_RRESP;
  assign m_axi_hbm08_AWVALID = aw_valid[8] && !in_reset_q;
  assign aw_ready[8] = m_axi_hbm08_AWREADY;
  assign m_axi_hbm08_AWADDR = aw_addr[8];
  assign m_axi_hbm08_AWLEN = aw_len[8];
  assign m_axi_hbm08_WVALID = w_valid[8] && !in_reset_q;
  assign w_ready[8] = m_axi_hbm08_WREADY;
  assign m_axi_hbm08_WDATA = w_data[8];
  assign m_axi_hbm08_WLAST = w_last[8];
  assign b_valid[8] = m_axi_hbm08_BVALID;
  assign m_axi_hbm08_BREADY = b_ready[8];
  assign b_resp[8] = m_axi_hbm08_BRESP;

  assign m_axi_hbm09_ARVALID = ar_valid[9] && !in_reset_q;
  assign ar_ready[9] = m_axi_hbm09_ARREADY;
  assign m_axi_hbm09_ARADDR = ar_addr[9];
  assign m_axi_hbm09_ARLEN = ar_len[9];
  assign r_valid[9] = m_axi_hbm09_RVALID;
  assign m_axi_hbm09_RREADY = r_ready[9];
  assign r_data[9] = m_axi_hbm09_RDATA;
  assign r_last[9] = m_axi_hbm09_RLAST;
  assign r_resp[9] = m_axi_hbm09_RRESP;
  assign m_axi_hbm09_AWVALID = aw_valid[9] && !in_reset_q;
  assign aw_ready[9] = m_axi_hbm09_AWREADY;
  assign m_axi_hbm09_AWADDR = aw_addr[9];
  assign m_axi_hbm09_AWLEN = aw_len[9];
  assign m_axi_hbm09_WVALID = w_valid[9] && !in_reset_q;
  assign w_ready[9] = m_axi_hbm09_WREADY;
  assign m_axi_hbm09_WDATA = w_data[9];
  assign m_axi_hbm09_WLAST = w_last[9];
  assign b_valid[9] = m_axi_hbm09_BVALID;
  assign m_axi_hbm09_BREADY = b_ready[9];
  assign b_resp[9] = m_axi_hbm09_BRESP;

  assign m_axi_hbm10_ARVALID = ar_valid[10] && !in_reset_q;
  assign ar_ready[10] = m_axi_hbm10_ARREADY;
  assign m_axi_hbm10_ARADDR = ar_addr[10];
  assign m_axi_hbm10_ARLEN = ar_len[10];
  assign r_valid[10] = m_axi_hbm10_RVALID;
  assign m_axi_hbm10_RREADY = r_ready[10];
  assign r_data[10] = m_axi_hbm10_RDATA;
  assign r_last[10] = m_axi_hbm10_RLAST;
  assign r_resp[10] = m_axi_hbm10_RRESP;
  assign m_axi_hbm10_AWVALID = aw_valid[10] && !in_reset_q;
  assign aw_ready[10] = m_axi_hbm10_AWREADY;
  assign m_axi_hbm10_AWADDR = aw_addr[10];
  assign m_axi_hbm10_AWLEN = aw_len[10];
  assign m_axi_hbm10_WVALID = w_valid[10] && !in_reset_q;
  assign w_ready[10] = m_axi_hbm10_WREADY;
  assign m_axi_hbm10_WDATA = w_data[10];
  assign m_axi_hbm10_WLAST = w_last[10];
  assign b_valid[10] = m_axi_hbm10_BVALID;
  assign m_axi_hbm10_BREADY = b_ready[10];
  assign b_resp[10] = m_axi_hbm10_BRESP;

  assign m_axi_hbm11_ARVALID = ar_valid[11] && !in_reset_q;
  assign ar_ready[11] = m_axi_hbm11_ARREADY;
  assign m_axi_hbm11_ARADDR = ar_addr[11];
  assign m_axi_hbm11_ARLEN = ar_len[11];
  assign r_valid[11] = m_axi_hbm11_RVALID;
  assign m_axi_hbm11_RREADY = r_ready[11];
  assign r_data[11] = m_axi_hbm11_RDATA;
  assign r_last[11] = m_axi_hbm11_RLAST;
  assign r_resp[11] = m_axi_hbm11_RRESP;
  assign m_axi_hbm11_AWVALID = aw_valid[11] && !in_reset_q;
  assign aw_ready[11] = m_axi_hbm11_AWREADY;
  assign m_axi_hbm11_AWADDR = aw_addr[11];
  assign m_axi_hbm11_AWLEN = aw_len[11];
  assign m_axi_hbm11_WVALID = w_valid[11] && !in_reset_q;
  assign w_ready[11] = m_axi_hbm11_WREADY;
  assign m_axi_hbm11_WDATA = w_data[11];
  assign m_axi_hbm11_WLAST = w_last[11];
  assign b_valid[11] = m_axi_hbm11_BVALID;
  assign m_axi_hbm11_BREADY = b_ready[11];
  assign b_resp[11] = m_axi_hbm11_BRESP;

  assign m_axi_hbm12_ARVALID = ar_valid[12] && !in_reset_q;
  assign ar_ready[12] = m_axi_hbm12_ARREADY;
  assign m_axi_hbm12_ARADDR = ar_addr[12];
  assign m_axi_hbm12_ARLEN = ar_len[12];
  assign r_valid[12] = m_axi_hbm12_RVALID;
  assign m_axi_hbm12_RREADY = r_ready[12];
  assign r_data[12] = m_axi_hbm12_RDATA;
  assign r_last[12] = m_axi_hbm12_RLAST;
  assign r_resp[12] = m_axi_hbm12_RRESP;
  assign m_axi_hbm12_AWVALID = aw_valid[12] && !in_reset_q;
  assign aw_ready[12] = m_axi_hbm12_AWREADY;
  assign m_axi_hbm12_AWADDR = aw_addr[12];
  assign m_axi_hbm12_AWLEN = aw_len[12];
  assign m_axi_hbm12_WVALID = w_valid[12] && !in_reset_q;
  assign w_ready[12] = m_axi_hbm12_WREADY;
  assign m_axi_hbm12_WDATA = w_data[12];
  assign m_axi_hbm12_WLAST = w_last[12];
  assign b_valid[12] = m_axi_hbm12_BVALID;
  assign m_axi_hbm12_BREADY = b_ready[12];
  assign b_resp[12] = m_axi_hbm12_BRESP;

  assign m_axi_hbm13_ARVALID = ar_valid[13] && !in_reset_q;
  assign ar_ready[13] = m_axi_hbm13_ARREADY;
  assign m_axi_hbm13_ARADDR = ar_addr[13];
  assign m_axi_hbm13_ARLEN = ar_len[13];
  assign r_valid[13] = m_axi_hbm13_RVALID;
  assign m_axi_hbm13_RREADY = r_ready[13];
  assign r_data[13] = m_axi_hbm13_RDATA;
  assign r_last[13] = m_axi_hbm13_RLAST;
  assign r_resp[13] = m_axi_hbm13_RRESP;
  assign m_axi_hbm13_AWVALID = aw_valid[13] && !in_reset_q;
  assign aw_ready[13] = m_axi_hbm13_AWREADY;
  assign m_axi_hbm13_AWADDR = aw_addr[13];
  assign m_axi_hbm13_AWLEN = aw_len[13];
  assign m_axi_hbm13_WVALID = w_valid[13] && !in_reset_q;
  assign w_ready[13] = m_axi_hbm13_WREADY;
  assign m_axi_hbm13_WDATA = w_data[13];
  assign m_axi_hbm13_WLAST = w_last[13];
  assign b_valid[13] = m_axi_hbm13_BVALID;
  assign m_axi_hbm13_BREADY = b_ready[13];
  assign b_resp[13] = m_axi_hbm13_BRESP;

  assign m_axi_hbm14_ARVALID = ar_valid[14] && !in_reset_q;
  assign ar_ready[14] = m_axi_hbm14_ARREADY;
  assign m_axi_hbm14_ARADDR = ar_addr[14];
  assign m_axi_hbm14_ARLEN = ar_len[14];
  assign r_valid[14] = m_axi_hbm14_RVALID;
  assign m_axi_hbm14_RREADY = r_ready[14];
  assign r_data[14] = m_axi_hbm14_RDATA;
  assign r_last[14] = m_axi_hbm14_RLAST;
  assign r_resp[14] = m_axi_hbm14_RRESP;
  assign m_axi_hbm14_AWVALID = aw_valid[14] && !in_reset_q;
  assign aw_ready[14] = m_axi_hbm14_AWREADY;
  assign m_axi_hbm14_AWADDR = aw_addr[14];
  assign m_axi_hbm14_AWLEN = aw_len[14];
  assign m_axi_hbm14_WVALID = w_valid[14] && !in_reset_q;
  assign w_ready[14] = m_axi_hbm14_WREADY;
  assign m_axi_hbm14_WDATA = w_data[14];
  assign m_axi_hbm14_WLAST = w_last[14];
  assign b_valid[14] = m_axi_hbm14_BVALID;
  assign m_axi_hbm14_BREADY = b_ready[14];
  assign b_resp[14] = m_axi_hbm14_BRESP;

  assign m_axi_hbm15_ARVALID = ar_valid[15] && !in_reset_q;
  assign ar_ready[15] = m_axi_hbm15_ARREADY;
  assign m_axi_hbm15_ARADDR = ar_addr[15];
  assign m_axi_hbm15_ARLEN = ar_len[15];
  assign r_valid[15] = m_axi_hbm15_RVALID;
  assign m_axi_hbm15_RREADY = r_ready[15];
  assign r_data[15] = m_axi_hbm15_RDATA;
  assign r_last[15] = m_axi_hbm15_RLAST;
  assign r_resp[15] = m_axi_hbm15_RRESP;
  assign m_axi_hbm15_AWVALID = aw_valid[15] && !in_reset_q;
  assign aw_ready[15] = m_axi_hbm15_AWREADY;
  assign m_axi_hbm15_AWADDR = aw_addr[15];
  assign m_axi_hbm15_AWLEN = aw_len[15];
  assign m_axi_hbm15_WVALID = w_valid[15] && !in_reset_q;
  assign w_ready[15] = m_axi_hbm15_WREADY;
  assign m_axi_hbm15_WDATA = w_data[15];
  assign m_axi_hbm15_WLAST = w_last[15];
  assign b_valid[15] = m_axi_hbm15_BVALID;
  assign m_axi_hbm15_BREADY = b_ready[15];
  assign b_resp[15] = m_axi_hbm15_BRESP;

  assign m_axi_hbm16_ARVALID = ar_valid[16] && !in_reset_q;
  assign ar_ready[16] = m_axi_hbm16_ARREADY;
  assign m_axi_hbm16_ARADDR = ar_addr[16];
  assign m_axi_hbm16_ARLEN = ar_len[16];
  assign r_valid[16] = m_axi_hbm16_RVALID;
  assign m_axi_hbm16_RREADY = r_ready[16];
  assign r_data[16] = m_axi_hbm16_RDATA;
  assign r_last[16] = m_axi_hbm16_RLAST;
  assign r_resp[16] = m_axi_hbm16_RRESP;
  assign m_axi_hbm16_AWVALID = aw_valid[16] && !in_reset_q;
  assign aw_ready[16] = m_axi_hbm16_AWREADY;
  assign m_axi_hbm16_AWADDR = aw_addr[16];
  assign m_axi_hbm16_AWLEN = aw_len[16];
  assign m_axi_hbm16_WVALID = w_valid[16] && !in_reset_q;
  assign w_ready[16] = m_axi_hbm16_WREADY;
  assign m_axi_hbm16_WDATA = w_data[16];
  assign m_axi_hbm16_WLAST = w_last[16];
  assign b_valid[16] = m_axi_hbm16_BVALID;
  assign m_axi_hbm16_BREADY = b_ready[16];
  assign b_resp[16] = m_axi_hbm16_BRESP;

  assign m_axi_hbm17_ARVALID = ar_valid[17] && !in_reset_q;
  assign ar_ready[17] = m_axi_hbm17_ARREADY;
  assign m_axi_hbm17_ARADDR = ar_addr[17];
  assign m_axi_hbm17_ARLEN = ar_len[17];
  assign r_valid[17] = m_axi_hbm17_RVALID;
  assign m_axi_hbm17_RREADY = r_ready[17];
  assign r_data[17] = m_axi_hbm17_RDATA;
  assign r_last[17] = m_axi_hbm17_RLAST;
  assign r_resp[17] = m_axi_hbm17_RRESP;
  assign m_axi_hbm17_AWVALID = aw_valid[17] && !in_reset_q;
  assign aw_ready[17] = m_axi_hbm17_AWREADY;
  assign m_axi_hbm17_AWADDR = aw_addr[17];
  assign m_axi_hbm17_AWLEN = aw_len[17];
  assign m_axi_hbm17_WVALID = w_valid[17] && !in_reset_q;
  assign w_ready[17] = m_axi_hbm17_WREADY;
  assign m_axi_hbm17_WDATA = w_data[17];
  assign m_axi_hbm17_WLAST = w_last[17];
  assign b_valid[17] = m_axi_hbm17_BVALID;
  assign m_axi_hbm17_BREADY = b_ready[17];
  assign b_resp[17] = m_axi_hbm17_BRESP;

  assign m_axi_hbm18_ARVALID = ar_valid[18] && !in_reset_q;
  assign ar_ready[18] = m_axi_hbm18_ARREADY;
  assign m_axi_hbm18_ARADDR = ar_addr[18];
  assign m_axi_hbm18_ARLEN = ar_len[18];
  assign r_valid[18] = m_axi_hbm18_RVALID;
  assign m_axi_hbm18_RREADY = r_ready[18];
  assign r_data[18] = m_axi_hbm18_RDATA;
  assign r_last[18] = m_axi_hbm18_RLAST;
  assign r_resp[18] = m_axi_hbm18_RRESP;
  assign m_axi_hbm18_AWVALID = aw_valid[18] && !in_reset_q;
  assign aw_ready[18] = m_axi_hbm18_AWREADY;
  assign m_axi_hbm18_AWADDR = aw_addr[18];
  assign m_axi_hbm18_AWLEN = aw_len[18];
  assign m_axi_hbm18_WVALID = w_valid[18] && !in_reset_q;
  assign w_ready[18] = m_axi_hbm18_WREADY;
  assign m_axi_hbm18_WDATA = w_data[18];
  assign m_axi_hbm18_WLAST = w_last[18];
  assign b_valid[18] = m_axi_hbm18_BVALID;
  assign m_axi_hbm18_BREADY = b_ready[18];
  assign b_resp[18] = m_axi_hbm18_BRESP;

  assign m_axi_hbm19_ARVALID = ar_valid[19] && !in_reset_q;
  assign ar_ready[19] = m_axi_hbm19_ARREADY;
  assign m_axi_hbm19_ARADDR = ar_addr[19];
  assign m_axi_hbm19_ARLEN = ar_len[19];
  assign r_valid[19] = m_axi_hbm19_RVALID;
  assign m_axi_hbm19_RREADY = r_ready[19];
  assign r_data[19] = m_axi_hbm19_RDATA;
  assign r_last[19] = m_axi_hbm19_RLAST;
  assign r_resp[19] = m_axi_hbm19_RRESP;
  assign m_axi_hbm19_AWVALID = aw_valid[19] && !in_reset_q;
  assign aw_ready[19] = m_axi_hbm19_AWREADY;
  assign m_axi_hbm19_AWADDR = aw_addr[19];
  assign m_axi_hbm19_AWLEN = aw_len[19];
  assign m_axi_hbm19_WVALID = w_valid[19] && !in_reset_q;
  assign w_ready[19] = m_axi_hbm19_WREADY;
  assign m_axi_hbm19_WDATA = w_data[19];
  assign m_axi_hbm19_WLAST = w_last[19];
  assign b_valid[19] = m_axi_hbm19_BVALID;
  assign m_axi_hbm19_BREADY = b_ready[19];
  assign b_resp[19] = m_axi_hbm19_BRESP;

  assign m_axi_hbm20_ARVALID = ar_valid[20] && !in_reset_q;
  assign ar_ready[20] = m_axi_hbm20_ARREADY;
  assign m_axi_hbm20_ARADDR = ar_addr[20];
  assign m_axi_hbm20_ARLEN = ar_len[20];
  assign r_valid[20] = m_axi_hbm20_RVALID;
  assign m_axi_hbm20_RREADY = r_ready[20];
  assign r_data[20] = m_axi_hbm20_RDATA;
  assign r_last[20] = m_axi_hbm20_RLAST;
  assign r_resp[20] = m_axi_hbm20_RRESP;
  assign m_axi_hbm20_AWVALID = aw_valid[20] && !in_reset_q;
  assign aw_ready[20] = m_axi_hbm20_AWREADY;
  assign m_axi_hbm20_AWADDR = aw_addr[20];
  assign m_axi_hbm20_AWLEN = aw_len[20];
  assign m_axi_hbm20_WVALID = w_valid[20] && !in_reset_q;
  assign w_ready[20] = m_axi_hbm20_WREADY;
  assign m_axi_hbm20_WDATA = w_data[20];
  assign m_axi_hbm20_WLAST = w_last[20];
  assign b_valid[20] = m_axi_hbm20_BVALID;
  assign m_axi_hbm20_BREADY = b_ready[20];
  assign b_resp[20] = m_axi_hbm20_BRESP;

  assign m_axi_hbm21_ARVALID = ar_valid[21] && !in_reset_q;
  assign ar_ready[21] = m_axi_hbm21_ARREADY;
  assign m_axi_hbm21_ARADDR = ar_addr[21];
  assign m_axi_hbm21_ARLEN = ar_len[21];
  assign r_valid[21] = m_axi_hbm21_RVALID;
  assign m_axi_hbm21_RREADY = r_ready[21];
  assign r_data[21] = m_axi_hbm21_RDATA;
  assign r_last[21] = m_axi_hbm21_RLAST;
  assign r_resp[21] = m_axi_hbm21_RRESP;
  assign m_axi_hbm21_AWVALID = aw_valid[21] && !in_reset_q;
  assign aw_ready[21] = m_axi_hbm21_AWREADY;
  assign m_axi_hbm21_AWADDR = aw_addr[21];
  assign m_axi_hbm21_AWLEN = aw_len[21];
  assign m_axi_hbm21_WVALID = w_valid[21] && !in_reset_q;
  assign w_ready[21] = m_axi_hbm21_WREADY;
  assign m_axi_hbm21_WDATA = w_data[21];
  assign m_axi_hbm21_WLAST = w_last[21];
  assign b_valid[21] = m_axi_hbm21_BVALID;
  assign m_axi_hbm21_BREADY = b_ready[21];
  assign b_resp[21] = m_axi_hbm21_BRESP;

  assign m_axi_hbm22_ARVALID = ar_valid[22] && !in_reset_q;
  assign ar_ready[22] = m_axi_hbm22_ARREADY;
  assign m_axi_hbm22_ARADDR = ar_addr[22];
  assign m_axi_hbm22_ARLEN = ar_len[22];
  assign r_valid[22] = m_axi_hbm22_RVALID;
  assign m_axi_hbm22_RREADY = r_ready[22];
  assign r_data[22] = m_axi_hbm22_RDATA;
  assign r_last[22] = m_axi_hbm22_RLAST;
  assign r_resp[22] = m_axi_hbm22_RRESP;
  assign m_axi_hbm22_AWVALID = aw_valid[22] && !in_reset_q;
  assign aw_ready[22] = m_axi_hbm22_AWREADY;
  assign m_axi_hbm22_AWADDR = aw_addr[22];
  assign m_axi_hbm22_AWLEN = aw_len[22];
  assign m_axi_hbm22_WVALID = w_valid[22] && !in_reset_q;
  assign w_ready[22] = m_axi_hbm22_WREADY;
  assign m_axi_hbm22_WDATA = w_data[22];
  assign m_axi_hbm22_WLAST = w_last[22];
  assign b_valid[22] = m_axi_hbm22_BVALID;
  assign m_axi_hbm22_BREADY = b_ready[22];
  assign b_resp[22] = m_axi_hbm22_BRESP;

  assign m_axi_hbm23_ARVALID = ar_valid[23] && !in_reset_q;
  assign ar_ready[23] = m_axi_hbm23_ARREADY;
  assign m_axi_hbm23_ARADDR = ar_addr[23];
  assign m_axi_hbm23_ARLEN = ar_len[23];
  assign r_valid[23] = m_axi_hbm23_RVALID;
  assign m_axi_hbm23_RREADY = r_ready[23];
  assign r_data[23] = m_axi_hbm23_RDATA;
  assign r_last[23] = m_axi_hbm23_RLAST;
  assign r_resp[23] = m_axi_hbm23_RRESP;
  assign m_axi_hbm23_AWVALID = aw_valid[23] && !in_reset_q;
  assign aw_ready[23] = m_axi_hbm23_AWREADY;
  assign m_axi_hbm23_AWADDR = aw_addr[23];
  assign m_axi_hbm23_AWLEN = aw_len[23];
  assign m_axi_hbm23_WVALID = w_valid[23] && !in_reset_q;
  assign w_ready[23] = m_axi_hbm23_WREADY;
  assign m_axi_hbm23_WDATA = w_data[23];
  assign m_axi_hbm23_WLAST = w_last[23];
  assign b_valid[23] = m_axi_hbm23_BVALID;
  assign m_axi_hbm23_BREADY = b_ready[23];
  assign b_resp[23] = m_axi_hbm23_BRESP;

  assign m_axi_hbm24_ARVALID = ar_valid[24] && !in_reset_q;
  assign ar_ready[24] = m_axi_hbm24_ARREADY;
  assign m_axi_hbm24_ARADDR = ar_addr[24];
  assign m_axi_hbm24_ARLEN = ar_len[24];
  assign r_valid[24] = m_axi_hbm24_RVALID;
  assign m_axi_hbm24_RREADY = r_ready[24];
  assign r_data[24] = m_axi_hbm24_RDATA;
  assign r_last[24] = m_axi_hbm24_RLAST;
  assign r_resp[24] = m_axi_hbm24_RRESP;
  assign m_axi_hbm24_AWVALID = aw_valid[24] && !in_reset_q;
  assign aw_ready[24] = m_axi_hbm24_AWREADY;
  assign m_axi_hbm24_AWADDR = aw_addr[24];
  assign m_axi_hbm24_AWLEN = aw_len[24];
  assign m_axi_hbm24_WVALID = w_valid[24] && !in_reset_q;
  assign w_ready[24] = m_axi_hbm24_WREADY;
  assign m_axi_hbm24_WDATA = w_data[24];
  assign m_axi_hbm24_WLAST = w_last[24];
  assign b_valid[24] = m_axi_hbm24_BVALID;
  assign m_axi_hbm24_BREADY = b_ready[24];
  assign b_resp[24] = m_axi_hbm24_BRESP;

  assign m_axi_hbm25_ARVALID = ar_valid[25] && !in_reset_q;
  assign ar_ready[25] = m_axi_hbm25_ARREADY;
  assign m_axi_hbm25_ARADDR = ar_addr[25];
  assign m_axi_hbm25_ARLEN = ar_len[25];
  assign r_valid[25] = m_axi_hbm25_RVALID;
  assign m_axi_hbm25_RREADY = r_ready[25];
  assign r_data[25] = m_axi_hbm25_RDATA;
  assign r_last[25] = m_axi_hbm25_RLAST;
  assign r_resp[25] = m_axi_hbm25_RRESP;
  assign m_axi_hbm25_AWVALID = aw_valid[25] && !in_reset_q;
  assign aw_ready[25] = m_axi_hbm25_AWREADY;
  assign m_axi_hbm25_AWADDR = aw_addr[25];
  assign m_axi_hbm25_AWLEN = aw_len[25];
  assign m_axi_hbm25_WVALID = w_valid[25] && !in_reset_q;
  assign w_ready[25] = m_axi_hbm25_WREADY;
  assign m_axi_hbm25_WDATA = w_data[25];
  assign m_axi_hbm25_WLAST = w_last[25];
  assign b_valid[25] = m_axi_hbm25_BVALID;
  assign m_axi_hbm25_BREADY = b_ready[25];
  assign b_resp[25] = m_axi_hbm25_BRESP;

  assign m_axi_hbm26_ARVALID = ar_valid[26] && !in_reset_q;
  assign ar_ready[26] = m_axi_hbm26_ARREADY;
  assign m_axi_hbm26_ARADDR = ar_addr[26];
  assign m_axi_hbm26_ARLEN = ar_len[26];
  assign r_valid[26] = m_axi_hbm26_RVALID;
  assign m_axi_hbm26_RREADY = r_ready[26];
  assign r_data[26] = m_axi_hbm26_RDATA;
  assign r_last[26] = m_axi_hbm26_RLAST;
  assign r_resp[26] = m_axi_hbm26_RRESP;
  assign m_axi_hbm26_AWVALID = aw_valid[26] && !in_reset_q;
  assign aw_ready[26] = m_axi_hbm26_AWREADY;
  assign m_axi_hbm26_AWADDR = aw_addr[26];
  assign m_axi_hbm26_AWLEN = aw_len[26];
  assign m_axi_hbm26_WVALID = w_valid[26] && !in_reset_q;
  assign w_ready[26] = m_axi_hbm26_WREADY;
  assign m_axi_hbm26_WDATA = w_data[26];
  assign m_axi_hbm26_WLAST = w_last[26];
  assign b_valid[26] = m_axi_hbm26_BVALID;
  assign m_axi_hbm26_BREADY = b_ready[26];
  assign b_resp[26] = m_axi_hbm26_BRESP;

  assign m_axi_hbm27_ARVALID = ar_valid[27] && !in_reset_q;
  assign ar_ready[27] = m_axi_hbm27_ARREADY;
  assign m_axi_hbm27_ARADDR = ar_addr[27];
  assign m_axi_hbm27_ARLEN = ar_len[27];
  assign r_valid[27] = m_axi_hbm27_RVALID;
  assign m_axi_hbm27_RREADY = r_ready[27];
  assign r_data[27] = m_axi_hbm27_RDATA;
  assign r_last[27] = m_axi_hbm27_RLAST;
  assign r_resp[27] = m_axi_hbm27_RRESP;
  assign m_axi_hbm27_AWVALID = aw_valid[27] && !in_reset_q;
  assign aw_ready[27] = m_axi_hbm27_AWREADY;
  assign m_axi_hbm27_AWADDR = aw_addr[27];
  assign m_axi_hbm27_AWLEN = aw_len[27];
  assign m_axi_hbm27_WVALID = w_valid[27] && !in_reset_q;
  assign w_ready[27] = m_axi_hbm27_WREADY;
  assign m_axi_hbm27_WDATA = w_data[27];
  assign m_axi_hbm27_WLAST = w_last[27];
  assign b_valid[27] = m_axi_hbm27_BVALID;
  assign m_axi_hbm27_BREADY = b_ready[27];
  assign b_resp[27] = m_axi_hbm27_BRESP;

  assign m_axi_hbm28_ARVALID = ar_valid[28] && !in_reset_q;
  assign ar_ready[28] = m_axi_hbm28_ARREADY;
  assign m_axi_hbm28_ARADDR = ar_addr[28];
  assign m_axi_hbm28_ARLEN = ar_len[28];
  assign r_valid[28] = m_axi_hbm28_RVALID;
  assign m_axi_hbm28_RREADY = r_ready[28];
  assign r_data[28] = m_axi_hbm28_RDATA;
  assign r_last[28] = m_axi_hbm28_RLAST;
  assign r_resp[28] = m_axi_hbm28_RRESP;
  assign m_axi_hbm28_AWVALID = aw_valid[28] && !in_reset_q;
  assign aw_ready[28] = m_axi_hbm28_AWREADY;
  assign m_axi_hbm28_AWADDR = aw_addr[28];
  assign m_axi_hbm28_AWLEN = aw_len[28];
  assign m_axi_hbm28_WVALID = w_valid[28] && !in_reset_q;
  assign w_ready[28] = m_axi_hbm28_WREADY;
  assign m_axi_hbm28_WDATA = w_data[28];
  assign m_axi_hbm28_WLAST = w_last[28];
  assign b_valid[28] = m_axi_hbm28_BVALID;
  assign m_axi_hbm28_BREADY = b_ready[28];
  assign b_resp[28] = m_axi_hbm28_BRESP;

  assign m_axi_hbm29_ARVALID = ar_valid[29] && !in_reset_q;
  assign ar_ready[29] = m_axi_hbm29_ARREADY;
  assign m_axi_hbm29_ARADDR = ar_addr[29];
  assign m_axi_hbm29_ARLEN = ar_len[29];
  assign r_valid[29] = m_axi_hbm29_RVALID;
  assign m_axi_hbm29_RREADY = r_ready[29];
  assign r_data[29] = m_axi_hbm29_RDATA;
  assign r_last[29] = m_axi_hbm29_RLAST;
  assign r_resp[29] = m_axi_hbm29_RRESP;
  assign m_axi_hbm29_AWVALID = aw_valid[29] && !in_reset_q;
  assign aw_ready[29] = m_axi_hbm29_AWREADY;
  assign m_axi_hbm29_AWADDR = aw_addr[29];
  assign m_axi_hbm29_AWLEN = aw_len[29];
  assign m_axi_hbm29_WVALID = w_valid[29] && !in_reset_q;
  assign w_ready[29] = m_axi_hbm29_WREADY;
  assign m_axi_hbm29_WDATA = w_data[29];
  assign m_axi_hbm29_WLAST = w_last[29];
  assign b_valid[29] = m_axi_hbm29_BVALID;
  assign m_axi_hbm29_BREADY = b_ready[29];
  assign b_resp[29] = m_axi_hbm29_BRESP;

  assign m_axi_hbm30_ARVALID = ar_valid[30] && !in_reset_q;
  assign ar_ready[30] = m_axi_hbm30_ARREADY;
  assign m_axi_hbm30_ARADDR = ar_addr[30];
  assign m_axi_hbm30_ARLEN = ar_len[30];
  assign r_valid[30] = m_axi_hbm30_RVALID;
  assign m_axi_hbm30_RREADY = r_ready[30];
  assign r_data[30] = m_axi_hbm30_RDATA;
  assign r_last[30] = m_axi_hbm30_RLAST;
  assign r_resp[30] = m_axi_hbm30_RRESP;
  assign m_axi_hbm30_AWVALID = aw_valid[30] && !in_reset_q;
  assign aw_ready[30] = m_axi_hbm30_AWREADY;
  assign m_axi_hbm30_AWADDR = aw_addr[30];
  assign m_axi_hbm30_AWLEN = aw_len[30];
  assign m_axi_hbm30_WVALID = w_valid[30] && !in_reset_q;
  assign w_ready[30] = m_axi_hbm30_WREADY;
  assign m_axi_hbm30_WDATA = w_data[30];
  assign m_axi_hbm30_WLAST = w_last[30];
  assign b_valid[30] = m_axi_hbm30_BVALID;
  assign m_axi_hbm30_BREADY = b_ready[30];
  assign b_resp[30] = m_axi_hbm30_BRESP;

  assign m_axi_hbm31_ARVALID = ar_valid[31] && !in_reset_q;
  assign ar_ready[31] = m_axi_hbm31_ARREADY;
  assign m_axi_hbm31_ARADDR = ar_addr[31];
  assign m_axi_hbm31_ARLEN = ar_len[31];
  assign r_valid[31] = m_axi_hbm31_RVALID;
  assign m_axi_hbm31_RREADY = r_ready[31];
  assign r_data[31] = m_axi_hbm31_RDATA;
  assign r_last[31] = m_axi_hbm31_RLAST;
  assign r_resp[31] = m_axi_hbm31_RRESP;
  assign m_axi_hbm31_AWVALID = aw_valid[31] && !in_reset_q;
  assign aw_ready[31] = m_axi_hbm31_AWREADY;
  assign m_axi_hbm31_AWADDR = aw_addr[31];
  assign m_axi_hbm31_AWLEN = aw_len[31];
  assign m_axi_hbm31_WVALID = w_valid[31] && !in_reset_q;
  assign w_ready[31] = m_axi_hbm31_WREADY;
  assign m_axi_hbm31_WDATA = w_data[31];
  assign m_axi_hbm31_WLAST = w_last[31];
  assign b_valid[31] = m_axi_hbm31_BVALID;
  assign m_axi_hbm31_BREADY = b_ready[31];
  assign b_resp[31] = m_axi_hbm31_BRESP;

endmodule
