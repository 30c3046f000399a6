// For simulation only: an arbiter grants no bank twice in a cycle, and 1 cycle later the banks' ports do
// what it granted and nothing else. The first Unasked users are never refused, so keeping those apart is
// the contract of the engine that they belong to.

module keyloom_bank_checks
  import keyloom_pkg::*;
#(
    parameter int Users   = 2,
    parameter int Unasked = 1
) (
    input logic                     clk_i,
    input data_access_t [Users-1:0] granted_i,
    input bank_port_t   [Banks-1:0] ports_i
);

  data_access_t [Users-1:0] granted_q;
  logic started_q;
  initial started_q = 1'b0;

  always @(posedge clk_i) {started_q, granted_q} <= {1'b1, granted_i};

  for (genvar bank = 0; bank < Banks; bank++) begin : gen_bank
    logic [Users-1:0] holders;

    for (genvar user = 0; user < Users; user++) begin : gen_user
      logic has_others;

      assign holders[user] = granted_q[user].valid && bank_t'(granted_q[user].row) == bank_t'(bank);
      assign has_others = (holders & ~(Users'(1) << user)) != '0;

      always @(posedge clk_i) begin
        if (started_q && holders[user]) begin
          granted_once : assert (user < Unasked || !has_others);
          if (!has_others) begin
            served : assert (ports_i[bank] == {1'b1, granted_q[user].row[DataRowBits-1:$bits(bank_t)]});
          end
        end
      end
    end

    always @(posedge clk_i) if (started_q && holders == '0) left_idle : assert (!ports_i[bank].enable);
  end

endmodule
