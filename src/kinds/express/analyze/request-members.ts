/** What Express and Node put on a request themselves. Anything else comes from middleware. */
export const EXPRESS_REQUEST_MEMBERS =
  /^(accepts\w*|app|baseUrl|connection|destroy|fresh|httpVersion|ips?|is|method|on|once|originalUrl|path|pipe|protocol|range|rawHeaders|res|route|secure|socket|stale|subdomains|url|xhr)$/;
