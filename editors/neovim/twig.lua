-- Starts `twig lsp` for Twig buffers, in Neovim 0.7 to 0.10. docs/editors.md has the two lines for later versions.

---@type integer?
local client

vim.api.nvim_create_autocmd('FileType', {
  pattern = 'twig',
  callback = function(event)
    client = client or vim.lsp.start_client({ name = 'twig', cmd = { 'twig', 'lsp' } })
    vim.lsp.buf_attach_client(event.buf, client)
    vim.bo[event.buf].omnifunc = 'v:lua.vim.lsp.omnifunc'
  end,
})
